suites += {
  'group_maps': {
    'sources': files('../config/support.c', 'maps.c'),
    'dependencies': config_dep,
  },
  'areas': {
    'sources': files('areas.c', 'bounded.c', 'field.c', 'seeded.c'),
    'c_args': '-DFIELD_PATH="@0@"'.format(meson.current_source_dir() / 'field.xml'),
    'dependencies': [rtic_dep, daemon_dep],
    'depends': rtid,
  },
}
