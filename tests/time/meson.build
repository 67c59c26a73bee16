suites += {
  'time': {
    'sources': files('advances.c', 'field_reports.c', 'membership.c', 'orders.c', 'retraction.c'),
    'dependencies': world_dep,
  },
}
