suites += {
  'causal': {
    'sources': files('delays.c', 'examples.c', 'federations.c', 'lamport.c', 'seeded.c', 'settings.c'),
    'dependencies': [causal_dep, world_dep],
  },
}
