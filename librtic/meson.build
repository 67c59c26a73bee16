rtic_includes = include_directories('include')
rtic_dep = declare_dependency(include_directories: rtic_includes)
