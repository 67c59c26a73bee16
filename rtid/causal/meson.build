causal_dep = declare_dependency(
  link_with: static_library('causal', 'causal.c', dependencies: base_dep),
  dependencies: base_dep,
)
