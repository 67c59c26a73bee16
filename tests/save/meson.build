suites += {
  'save': {
    'sources': files(
      '../mom/support.c',
      '../services/random_calls.c',
      '../services/support.c',
      'course.c',
      'files.c',
      'losses.c',
      'seeded.c',
      'support.c',
    ),
    'c_args': ['-DFIXTURE_PATH="@0@"'.format(meson.current_source_dir() / 'version-1.save')],
    'dependencies': world_dep,
    'optimized': true,
  },
}
