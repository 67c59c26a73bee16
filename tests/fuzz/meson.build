# For relay.c.
wrapped_send_dep = declare_dependency(link_args: '-Wl,--wrap=send')
fuzz_needs = [world_dep, rtic_dep, wrapped_send_dep, dependency('libzip', include_type: 'system'), math_dep]
fuzz_lib = static_library(
  'fuzz_targets',
  '../fom/support.c',
  '../librtic/transcript.c',
  '../services/random_calls.c',
  'calls.c',
  'datagrams.c',
  'distort.c',
  'exercise.c',
  'models.c',
  'player.c',
  'relay.c',
  'replies.c',
  'saves.c',
  'turns.c',
  save_schema[1],
  c_args: '-DMODELS_PATH="@0@"'.format(meson.current_source_dir() / 'models'),
  dependencies: [check_dep, fuzz_needs],
  build_by_default: false,
)

# For tests/fuzz/run, which builds with clang.
executable(
  'fuzzer',
  'libfuzzer.c',
  link_with: fuzz_lib,
  link_args: '-fsanitize=fuzzer',
  dependencies: fuzz_needs,
  build_by_default: false,
)

# Without sanitizers it would show little.
if get_option('b_sanitize') != 'none'
  suites += {'fuzz': {'sources': files('seeded.c'), 'dependencies': [declare_dependency(link_with: fuzz_lib), fuzz_needs]}}
endif
