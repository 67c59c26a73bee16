ddm_lib = static_library(
  'ddm',
  'auto.c',
  'distribution_list.c',
  'grid.c',
  'history.c',
  'hybrid.c',
  'interest.c',
  'overlap.c',
  'schemes.c',
  'shelf.c',
  'space.c',
  dependencies: base_dep,
)
ddm_dep = declare_dependency(link_with: ddm_lib, dependencies: base_dep)
