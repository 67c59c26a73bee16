dogfight_referee_sources = files('battle.c', 'referee.c', 'score.c')
dogfight_library = static_library(
  'fight',
  files('commander.c', 'fight.c', 'interruption.c'),
  dogfight_referee_sources,
  embed_fom.process('dogfight.xml'),
  dependencies: harness_dep,
)
scenario_programs += executable(
  'dogfight',
  files('main.c', 'picture.c'),
  link_with: dogfight_library,
  dependencies: harness_dep,
)
