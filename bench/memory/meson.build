scenario_programs += executable(
  'memory',
  files('churn.c', 'main.c'),
  embed_fom.process('churn.xml'),
  dependencies: harness_dep,
)
