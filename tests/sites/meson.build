suites += {
  'sites': {
    'sources': nats_dep.found() ? files('subjects.c', 'delivery.c', 'failures.c', 'seeded.c', 'stage.c') : files('subjects.c', 'absent.c'),
    'dependencies': [daemon_dep, sites_dep, proto_dep],
    'depends': rtid,
  },
}
