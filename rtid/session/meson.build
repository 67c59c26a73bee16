session_needs = [services_dep]
session_lib = static_library(
  'session',
  'outbox.c',
  'session.c',
  dependencies: session_needs,
)
session_dep = declare_dependency(link_with: session_lib, dependencies: session_needs)
