suites += {
  'terrain': {
    'sources': [
      files('joining.c', 'scenario.c', 'service.c', 'support.c', 'table.c', '../scenarios/command.c'),
      terrain_check_sources,
    ],
    'c_args': suites['scenarios']['c_args'],
    'dependencies': [static_objects_dep],
    'depends': [rtid, object_manager, terrain],
  },
}
