proxy_library = static_library('proxy', 'proxy.c', dependencies: [harness_dep, dependency('threads')])
scenario_programs += executable(
  'chaos',
  'main.c',
  link_with: [proxy_library, dogfight_library],
  dependencies: harness_dep,
)
