suites += {
  'base': {'sources': files('handle_set.c', 'list.c', 'log.c', 'map.c', 'rope.c', 'text.c', 'vec.c'), 'dependencies': base_dep},
}
