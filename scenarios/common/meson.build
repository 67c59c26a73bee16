# Makes NAME.xml into `const rtic_fom_module NAME_fom`, so that a program runs wherever it is copied.
embed_fom = generator(
  find_program('embed.sh'),
  arguments: ['@INPUT@', '@BASENAME@_fom'],
  output: '@BASENAME@_fom.c',
  capture: true,
)

harness_dependencies = [rtic_dep, dependency('jansson')]
harness_dep = declare_dependency(
  link_with: static_library(
    'harness',
    files('basics.c', 'children.c', 'daemon.c', 'federate.c', 'membership.c', 'options.c', 'roster.c', 'run.c'),
    files('loopback.c', 'results.c', 'schemes.c', 'usage.c'),
    embed_fom.process('roster.xml'),
    dependencies: harness_dependencies,
    include_directories: root_includes,
  ),
  dependencies: harness_dependencies,
  include_directories: root_includes,
)

scenario_programs += executable('run-hello', 'run_hello.c', dependencies: harness_dep)
