dogfight_referee_sources = files('battle.c', 'referee.c', 'score.c')
scenario_programs += executable(
  'dogfight',
  files('commander.c', 'main.c'),
  dogfight_referee_sources,
  embed_fom.process('dogfight.xml'),
  dependencies: harness_dep,
)
