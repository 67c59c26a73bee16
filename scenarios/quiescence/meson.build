quiescence_library = static_library(
  'quiescence',
  files('board.c', 'entity.c', 'owner.c', 'receiver.c', 'relay.c', 'trial.c'),
  embed_fom.process('entities.xml'),
  dependencies: harness_dep,
)
scenario_programs += executable('quiescence', 'main.c', link_with: quiescence_library, dependencies: harness_dep)
