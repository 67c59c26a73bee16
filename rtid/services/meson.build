services_needs = [federation_dep]
services_lib = static_library(
  'services',
  'arguments.c',
  'call.c',
  'counters.c',
  'declaration_management.c',
  'dispatch.c',
  'federation_management.c',
  'fom_modules.c',
  'group_maps.c',
  'object_management.c',
  'region_arguments.c',
  'region_extents.c',
  'region_uses.c',
  'scheduling.c',
  'sending.c',
  'support.c',
  'switches.c',
  'time_management.c',
  'transportation.c',
  dependencies: services_needs,
)
services_dep = declare_dependency(link_with: services_lib, dependencies: services_needs)
