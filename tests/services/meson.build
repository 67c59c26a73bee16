suites += {
  'services': {
    'sources': files(
      '../fom/support.c',
      '../session/pacing.c',
      'calls.c',
      'creation.c',
      'declarations.c',
      'look_ups.c',
      'membership.c',
      'objects.c',
      'random_calls.c',
      'region_extents.c',
      'region_uses.c',
      'robustness.c',
      'settled.c',
      'support.c',
      'synchronization.c',
      'transportation.c',
      'update_rates.c',
    ),
    'dependencies': [world_dep, dependency('libzip', include_type: 'system')],
  },
}
