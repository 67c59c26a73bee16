suites += {
  'mom': {
    'sources': files('../services/support.c', 'interactions.c', 'objects.c', 'support.c'),
    'dependencies': world_dep,
  },
}
