crypto_dep = dependency('libcrypto', version: '>=3')

base_lib = static_library(
  'base',
  'buffer.c',
  'file.c',
  'handle_set.c',
  'heap.c',
  'log.c',
  'map.c',
  'memory.c',
  'passwords.c',
  'pool.c',
  'quantity.c',
  'rope.c',
  'table.c',
  'text.c',
  'utf16.c',
  include_directories: root_includes,
  dependencies: [crypto_dep, protobuf_c_dep],
)
base_dep = declare_dependency(link_with: base_lib, include_directories: root_includes)
