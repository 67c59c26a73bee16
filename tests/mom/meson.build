suites += {
  'mom': {
    'sources': files('../fom/support.c', '../services/support.c', 'interactions.c', 'objects.c', 'support.c'),
    'dependencies': [world_dep, dependency('libzip', include_type: 'system')],
  },
}
