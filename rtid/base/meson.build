table_sources = files('memory.c', 'table.c', 'text.c')

base_lib = static_library(
  'base',
  'buffer.c',
  'handle_set.c',
  'heap.c',
  'log.c',
  'map.c',
  'memory.c',
  'pool.c',
  'rope.c',
  'table.c',
  'text.c',
  'utf16.c',
  include_directories: root_includes,
)
base_dep = declare_dependency(link_with: base_lib, include_directories: root_includes)
