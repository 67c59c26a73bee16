scale_check_sources = files('check.c', 'swarm.c')
scenario_programs += executable(
  'scale',
  files('contest.c', 'engine.c', 'keeper.c', 'main.c', 'matching.c', 'trial.c'),
  scale_check_sources,
  embed_fom.process('swarm.xml'),
  dependencies: [ddm_dep, harness_dep, math_dep],
)
