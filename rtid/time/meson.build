time_dep = declare_dependency(
  link_with: static_library('time', 'clock.c', 'event_queue.c', 'time_type.c', dependencies: base_dep),
  dependencies: base_dep,
)
