engagement_library = static_library(
  'engagement',
  'engagement.c',
  embed_fom.process('engagement.xml'),
  dependencies: harness_dep,
)
scenario_programs += executable('causal', 'main.c', link_with: engagement_library, dependencies: harness_dep)
