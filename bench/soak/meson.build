guest_library = static_library('guest', 'guest.c', embed_fom.process('../memory/churn.xml'), dependencies: harness_dep)
scenario_programs += executable(
  'soak',
  files('main.c', 'residents.c', 'visit.c'),
  link_with: [guest_library, proxy_library],
  dependencies: harness_dep,
)
