terrain_check_sources = files('check.c', 'truth.c', 'view.c')
terrain = executable(
  'terrain',
  files('main.c', 'managers.c', 'patrol.c'),
  terrain_check_sources,
  embed_fom.process('island.csv', 'terrain.xml'),
  dependencies: static_objects_dep,
)
scenario_programs += terrain
