suites += {
  'ddm': {
    'sources': files('advisories.c', 'counters.c', 'filters.c', 'laggards.c', 'layers.c', 'synchronized.c', 'timing_modes.c'),
    'dependencies': world_dep,
    'schemes': ['region', 'fixed-grid', 'dynamic-grid', 'hybrid', 'sort', 'agent', 'optimized-grid', 'grid-filtered', 'groups'],
  },
  'schemes': {
    'sources': files('brute_force.c', 'groups.c', 'relaxed.c'),
    'dependencies': world_dep,
  },
}
