suites += {
  'sites': {
    'sources': nats_dep.found() ? files('subjects.c', 'delivery.c', 'failures.c', 'stage.c') : files('subjects.c', 'absent.c'),
    'c_args': ['-DRTID_PATH="@0@"'.format(rtid.full_path())],
    'dependencies': [daemon_dep, sites_dep, proto_dep],
    'depends': rtid,
  },
}
