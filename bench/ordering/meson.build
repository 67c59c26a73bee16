configure_file(input: 'plot.gp', output: 'plot.gp', copy: true)
scenario_programs += executable(
  'ordering',
  files('main.c', 'trial.c'),
  c_args: '-DDEFAULT_OUTPUT="@0@"'.format(meson.project_build_root() / 'ordering'),
  link_with: engagement_library,
  dependencies: harness_dep,
)
