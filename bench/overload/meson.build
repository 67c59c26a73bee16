scenario_programs += executable(
  'overload',
  files('bystanders.c', 'flood.c', 'main.c'),
  link_with: guest_library,
  dependencies: harness_dep,
)
