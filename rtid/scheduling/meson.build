scheduling_lib = static_library('scheduling', 'schedule.c', dependencies: base_dep)
scheduling_dep = declare_dependency(link_with: scheduling_lib, dependencies: base_dep)
