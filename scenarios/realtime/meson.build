scenario_programs += executable(
  'realtime',
  'main.c',
  'trial.c',
  embed_fom.process('alarms.xml'),
  dependencies: harness_dep,
)
