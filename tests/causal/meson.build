suites += {
  'causal': {
    'sources': files('delays.c', 'examples.c', 'history.c'),
    'dependencies': [causal_dep, world_dep],
  },
}
