scale_check_sources = files('check.c', 'swarm.c')
scenario_programs += executable(
  'scale',
  files('contest.c', 'keeper.c', 'main.c', 'trial.c'),
  scale_check_sources,
  embed_fom.process('swarm.xml'),
  dependencies: [harness_dep, math_dep],
)
