suites += {
  'ddm': {
    'sources': files('advisories.c', 'layers.c', 'synchronized.c', 'timing_modes.c'),
    'dependencies': world_dep,
  },
}
