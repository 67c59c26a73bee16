suites += {
  'monitor': {
    'sources': files('../net/raw_client.c', 'serving.c', 'showing.c'),
    'c_args': '-DRTID_PATH="@0@"'.format(rtid.full_path()),
    'dependencies': [daemon_dep, monitor_dep, world_dep],
    'depends': rtid,
  },
}
