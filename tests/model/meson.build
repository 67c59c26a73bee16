suites += {
  'model': {
    'sources': files(
      'checker.c',
      'driver.c',
      'federations.c',
      'generator.c',
      'leftovers.c',
      'model.c',
      'rules.c',
      'run.c',
      'trace.c',
    ),
    'dependencies': world_dep,
    'optimized': true,
  },
}
