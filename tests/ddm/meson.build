suites += {
  'ddm': {
    'sources': files('advisories.c', 'counters.c', 'layers.c', 'synchronized.c', 'timing_modes.c'),
    'dependencies': world_dep,
  },
}
