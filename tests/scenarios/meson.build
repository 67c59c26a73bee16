suites += {
  'scenarios': {
    'sources': [
      files('battle.c', 'by_hand.c', 'clean_up.c', 'command.c', 'command_line.c', 'readme.c', 'referee.c', 'runs.c'),
      files('causal.c', 'quiescence.c', 'groups.c', 'robustness.c', 'saved.c', 'scale.c', 'study.c'),
      nats_dep.found() ? files('sites.c') : [],
      dogfight_referee_sources,
      files('micro.c', 'micro_checks.c'),
      ledger_sources,
      verdict_sources,
      scale_check_sources,
    ],
    'c_args': [
      '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
      '-DBUILD_ROOT="@0@"'.format(meson.project_build_root()),
    ],
    'dependencies': [harness_dep, math_dep],
    'depends': [rtid, scenario_programs],
  },
}
