configure_file(input: 'plot.gp', output: 'plot.gp', copy: true)
scenario_programs += executable(
  'quiescence',
  'main.c',
  c_args: '-DDEFAULT_OUTPUT="@0@"'.format(meson.project_build_root() / 'quiescence'),
  link_with: quiescence_library,
  dependencies: harness_dep,
)
