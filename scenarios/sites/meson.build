sites_dep = declare_dependency(
  link_with: static_library(
    'site_parts',
    files('members.c', 'servers.c'),
    embed_fom.process('sites.xml'),
    dependencies: harness_dep,
  ),
  dependencies: harness_dep,
)
scenario_programs += executable('sites', 'main.c', dependencies: sites_dep)
