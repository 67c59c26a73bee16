suites += {
  'scenarios': {
    'sources': [
      files('battle.c', 'by_hand.c', 'clean_up.c', 'command.c', 'command_line.c', 'readme.c', 'referee.c', 'runs.c'),
      dogfight_referee_sources,
    ],
    'c_args': [
      '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
      '-DBUILD_ROOT="@0@"'.format(meson.project_build_root()),
    ],
    'dependencies': harness_dep,
    'depends': [rtid, scenario_programs],
  },
}
