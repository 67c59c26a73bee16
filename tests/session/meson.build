suites += {
  'session': {
    'sources': files(
      'best_effort.c',
      'frames.c',
      'lanes.c',
      'lanes_seeded.c',
      'paths.c',
      'patience.c',
      'pausing.c',
      'resume.c',
      'scheduling.c',
      'window.c',
    ),
    'dependencies': world_dep,
  },
}
