protobuf_c_dep = dependency('libprotobuf-c')
openssl_dep = dependency('openssl', version: '>=3')
nats_dep = dependency('libnats', required: get_option('nats'))
nats_sources = nats_dep.found() ? files('nats/link.c', 'nats/options.c') : files('nats/absent.c')
proto_needs = [protobuf_c_dep, openssl_dep, nats_dep, dependency('threads')]

schemas = ['common', 'datagrams', 'ddm', 'delivery', 'extensions', 'federation', 'filters', 'logical_time', 'objects', 'scheduling', 'sites']
schema_files = []
generated_files = []
foreach schema : schemas
  schema_files += schema + '.proto'
  generated_files += [schema + '.pb-c.c', schema + '.pb-c.h']
endforeach

generated = custom_target(
  'schema',
  input: schema_files,
  output: generated_files,
  command: [find_program('protoc-c', 'protoc'), '--proto_path=@CURRENT_SOURCE_DIR@', '--c_out=@OUTDIR@', '@INPUT@'],
)
generated_headers = []
foreach index : range(schemas.length())
  generated_headers += generated[2 * index + 1]
endforeach

proto_includes = [root_includes, include_directories('.')]
proto_lib = static_library(
  'proto',
  generated,
  'arena.c',
  'boxed.c',
  'catalog.c',
  'datagram.c',
  'excerpt.c',
  'intake.c',
  'ledger.c',
  'publication.c',
  'sockets.c',
  'tls.c',
  nats_sources,
  include_directories: proto_includes,
  dependencies: proto_needs,
  gnu_symbol_visibility: 'hidden',
)
proto_dep = declare_dependency(
  link_with: proto_lib,
  sources: generated_headers,
  include_directories: proto_includes,
  dependencies: proto_needs,
)
