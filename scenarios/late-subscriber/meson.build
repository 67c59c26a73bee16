scenario_programs += executable(
  'late-subscriber',
  'main.c',
  embed_fom.process('two_tanks.xml'),
  dependencies: harness_dep,
)
