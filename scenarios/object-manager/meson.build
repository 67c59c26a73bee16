static_objects_dep = declare_dependency(
  link_with: static_library(
    'static_objects',
    files('exchange.c', 'numbers.c', 'records.c', 'terrain_table.c'),
    embed_fom.process('static_objects.xml'),
    dependencies: [base_dep, rtic_dep],
  ),
  dependencies: [harness_dep, math_dep],
)
object_manager = executable(
  'rtid-object-manager',
  files('duties.c', 'holdings.c', 'listening.c', 'main.c', 'membership.c', 'service.c'),
  dependencies: static_objects_dep,
  install: true,
)
install_data('static_objects.xml', install_dir: get_option('datadir') / 'rtid')
scenario_programs += object_manager
