config_lib = static_library(
  'config',
  'config.c',
  'file.c',
  'ini_file.c',
  'options.c',
  dependencies: [federation_dep, dependency('inih', include_type: 'system')],
)
config_dep = declare_dependency(link_with: config_lib, dependencies: federation_dep)
