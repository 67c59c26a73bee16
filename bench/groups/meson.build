scenario_programs += executable(
  'groups',
  files('coast.c', 'main.c', 'patrol.c'),
  embed_fom.process('coast.xml'),
  dependencies: harness_dep,
)
