mom_lib = static_library(
  'mom',
  'depiction.c',
  'incidents.c',
  'objects.c',
  'parameters.c',
  'report.c',
  'requests.c',
  dependencies: federation_dep,
)
mom_dep = declare_dependency(link_with: mom_lib, dependencies: federation_dep)
