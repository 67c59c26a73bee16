# For memory.c.
wrapped_allocations_dep = declare_dependency(link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup')

# proto_dep defines the same names as librtic's insides, so linking both shows that they do not clash.
suites += {
  'librtic': {
    'sources': files(
      'connecting.c',
      'dialogue.c',
      'directed.c',
      'encoding.c',
      'frames.c',
      'mock_peer.c',
      'ownership.c',
      'plain_values.c',
      'save_restore.c',
      'transcript.c',
    ),
    'dependencies': [rtic_dep, proto_dep, dependency('threads')],
  },
  'librtic_with_rtid': {
    'sources': files(
      'access.c',
      'certificate.c',
      'counters.c',
      'federation.c',
      'filtering.c',
      'filtering_seeded.c',
      'look_ups.c',
      'memory.c',
      'objects.c',
      'regions.c',
      'saves.c',
      'scheduling.c',
      'settling.c',
      'tick_loop.c',
      'time_management.c',
      'transcript.c',
      'transfers.c',
      'transportation.c',
      'world.c',
    ),
    'c_args': [
      '-DWORLD_PATH="@0@"'.format(meson.current_source_dir() / 'world.xml'),
      '-DFILTERING_PATH="@0@"'.format(meson.current_source_dir() / 'filtering.xml'),
    ],
    'dependencies': [rtic_dep, daemon_dep, wrapped_allocations_dep, dependency('threads')],
    'depends': rtid,
  },
}

# A program of its own, since it leaves the host's network, or is skipped.
suites += {
  'namespaces': {
    'sources': files('certificate.c', 'namespaces.c', 'transcript.c', 'world.c'),
    'c_args': '-DWORLD_PATH="@0@"'.format(meson.current_source_dir() / 'world.xml'),
    'dependencies': [rtic_dep, daemon_dep, openssl_dep],
    'depends': rtid,
  },
}

threaded_suite = {
  'sources': files(
    'certificate.c',
    'cutter.c',
    'latch.c',
    'mock_peer.c',
    'resuming.c',
    'scripted_pool.c',
    'threads_lifetime.c',
    'threads_order.c',
    'threads_pool.c',
    'threads_with_rtid.c',
    'transcript.c',
    'world.c',
  ),
  'c_args': ['-DWORLD_PATH="@0@"'.format(meson.current_source_dir() / 'world.xml')],
  'dependencies': [rtic_dep, proto_dep, daemon_dep],
  'depends': rtid,
}
suites += {'librtic_threads': threaded_suite}

# For `tests/run --threads`: that suite and librtic once more, with ThreadSanitizer. It talks to the plain rtid.
executable(
  'thread_sanitized',
  threaded_suite['sources'],
  rtic_sources,
  c_args: [threaded_suite['c_args'], '-fsanitize=thread'],
  link_args: '-fsanitize=thread',
  include_directories: rtic_includes,
  dependencies: [suite_main_dep, proto_dep, daemon_dep],
  build_by_default: false,
)

test(
  'librtic_symbols',
  find_program('symbols.sh'),
  args: [meson.project_source_root() / 'librtic/include/rtic', rtic_static, rtic_shared],
)

if add_languages('cpp', required: false, native: false)
  test(
    'librtic_from_cpp',
    executable(
      'from_cpp',
      'from_cpp.cpp',
      dependencies: rtic_shared_dep,
      override_options: ['cpp_std=c++11', 'warning_level=3', 'werror=true'],
    ),
  )
endif
