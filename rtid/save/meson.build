save_schema = custom_target(
  'save_schema',
  input: 'saved.proto',
  output: ['saved.pb-c.c', 'saved.pb-c.h'],
  command: [find_program('protoc-c', 'protoc'), '--proto_path=@CURRENT_SOURCE_DIR@', '--c_out=@OUTDIR@', '@INPUT@'],
)
save_needs = [mom_dep, dependency('zlib', include_type: 'system')]
save_lib = static_library(
  'save',
  save_schema,
  'read.c',
  'read_federates.c',
  'read_messages.c',
  'read_model.c',
  'read_objects.c',
  'read_regions.c',
  'saving.c',
  'stand_in.c',
  'store.c',
  'succession.c',
  'terms.c',
  'write.c',
  'write_federates.c',
  'write_messages.c',
  'write_objects.c',
  dependencies: save_needs,
)
save_dep = declare_dependency(link_with: save_lib, dependencies: save_needs)
