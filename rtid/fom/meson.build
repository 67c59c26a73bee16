fom_lib = static_library(
  'fom',
  'check.c',
  'classes.c',
  'fed.c',
  'look_up.c',
  'merge.c',
  'mim.c',
  'model.c',
  'module.c',
  'read.c',
  'read_2010.c',
  'tables.c',
  'unzip.c',
  'upgrade.c',
  'write.c',
  'xml.c',
  dependencies: [
    base_dep,
    dependency('libxml-2.0', include_type: 'system'),
    dependency('libzip', include_type: 'system'),
  ],
)
fom_dep = declare_dependency(link_with: fom_lib, dependencies: base_dep)
