settings_lib = static_library('settings', '../federation/settings.c', dependencies: base_dep)
config_lib = static_library(
  'config',
  'config.c',
  'file.c',
  'ini_file.c',
  'options.c',
  dependencies: [base_dep, dependency('inih', include_type: 'system')],
)
config_dep = declare_dependency(link_with: [config_lib, settings_lib], dependencies: base_dep)
