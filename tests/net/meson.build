suites += {
  'net': {
    'sources': files('connections.c', 'raw_client.c', 'starting.c'),
    'c_args': '-DRTID_PATH="@0@"'.format(rtid.full_path()),
    'dependencies': [daemon_dep, world_dep],
    'depends': rtid,
  },
}
