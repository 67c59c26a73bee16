configure_file(input: 'plot.gp', output: 'plot.gp', copy: true)
scenario_programs += executable(
  'ddm',
  'main.c',
  c_args: '-DDEFAULT_OUTPUT="@0@"'.format(meson.project_build_root() / 'ddm-study'),
  link_with: dogfight_library,
  dependencies: harness_dep,
)
