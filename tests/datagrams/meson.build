suites += {
  'datagrams': {
    'sources': files('fallbacks.c', 'field.c', 'ordering.c', 'relay.c', 'seeded.c', 'travel.c', '../librtic/transcript.c'),
    'c_args': ['-DFIELD_PATH="@0@"'.format(meson.current_source_dir() / 'field.xml')],
    'dependencies': [rtic_dep, proto_dep, daemon_dep, dependency('threads')],
    'depends': rtid,
  },
}
