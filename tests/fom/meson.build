suites += {
  'fom': {
    'sources': files('bounds.c', 'checking.c', 'dialects.c', 'files.c', 'merging.c', 'mim.c', 'reading.c', 'support.c', 'writing.c'),
    'dependencies': [fom_dep, dependency('libzip', include_type: 'system')],
  },
}
