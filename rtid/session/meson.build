session_needs = [services_dep]
session_lib = static_library(
  'session',
  'backlog.c',
  'best_effort.c',
  'constraints.c',
  'lanes.c',
  'large_frames.c',
  'outbox.c',
  'path.c',
  'path_input.c',
  'replacement.c',
  'resume.c',
  'sent_frames.c',
  'session.c',
  'sites.c',
  'waits.c',
  'window.c',
  dependencies: session_needs,
)
session_dep = declare_dependency(link_with: session_lib, dependencies: session_needs)
