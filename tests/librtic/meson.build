# proto_dep defines the same names as librtic's insides, so linking both shows that they do not clash.
suites += {
  'librtic': {
    'sources': files('connecting.c', 'encoding.c', 'mock_peer.c', 'plain_values.c', 'transcript.c', 'transport.c'),
    'dependencies': [rtic_dep, proto_dep, dependency('threads')],
  },
}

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
