rtic_includes = include_directories('include')
rtic_soversion = '0'

rtic_sources = files(
  'arrivals.c',
  'buffer.c',
  'call.c',
  'caller.c',
  'connection.c',
  'counters.c',
  'declarations.c',
  'deliveries.c',
  'dial.c',
  'events.c',
  'events/federation.c',
  'events/objects.c',
  'events/ownership.c',
  'events/save_restore.c',
  'events/time_management.c',
  'federation.c',
  'filtering.c',
  'filters.c',
  'fom_module.c',
  'groups/area.c',
  'groups/atlas.c',
  'groups/groups.c',
  'groups/place.c',
  'groups/site.c',
  'groups/subscriptions.c',
  'inbox.c',
  'logical_time.c',
  'object_table.c',
  'objects.c',
  'ownership.c',
  'path.c',
  'path_input.c',
  'poller.c',
  'reader.c',
  'regions.c',
  'resume.c',
  'routes.c',
  'save_restore.c',
  'scheduling.c',
  'sends.c',
  'sent_frames.c',
  'session.c',
  'session_lifetime.c',
  'settling.c',
  'settling_rules.c',
  'status.c',
  'stream.c',
  'support.c',
  'threads/agenda.c',
  'threads/io.c',
  'threads/job.c',
  'threads/monitor.c',
  'threads/pool.c',
  'threads/receipts.c',
  'threads/system.c',
  'threads/threads.c',
  'threads/waiting.c',
  'tick.c',
  'time_management.c',
  'transportation.c',
  'urgency.c',
  'writer.c',
)

rtic_parts = static_library(
  'rtic_parts',
  rtic_sources,
  include_directories: rtic_includes,
  dependencies: proto_dep,
  gnu_symbol_visibility: 'hidden',
)

rtic_shared = shared_library(
  'rtic',
  link_whole: [rtic_parts, proto_lib],
  dependencies: proto_needs,
  # A thread that has used the threaded mode calls into the library as it ends, even after a dlclose().
  link_args: '-Wl,-z,nodelete',
  soversion: rtic_soversion,
  version: meson.project_version(),
  install: true,
)

# The static library is one object in which only rtic_ symbols are global, so that no other can clash with a user's.
rtic_prelinked = custom_target(
  'rtic_prelinked',
  input: [rtic_parts, proto_lib],
  output: 'rtic_prelinked.o',
  command: [cc.cmd_array(), '-r', '-nostdlib', '-o', '@OUTPUT@', '-Wl,--whole-archive', '@INPUT@'],
)
rtic_localized = custom_target(
  'rtic_localized',
  input: rtic_prelinked,
  output: 'rtic.o',
  command: [find_program('objcopy'), '--wildcard', '--keep-global-symbol=rtic_*', '@INPUT@', '@OUTPUT@'],
)
rtic_static = static_library('rtic', rtic_localized, link_language: 'c', install: true)

rtic_dep = declare_dependency(link_with: rtic_static, include_directories: rtic_includes, dependencies: proto_needs)
rtic_shared_dep = declare_dependency(link_with: rtic_shared, include_directories: rtic_includes)
meson.override_dependency('rtic', rtic_dep)

install_subdir('include/rtic', install_dir: get_option('includedir'))
import('pkgconfig').generate(
  name: 'rtic',
  description: 'Client library of rtid, a Run-Time Infrastructure for HLA',
  libraries: ['-L${libdir}', '-lrtic'],
  libraries_private: '-pthread',
  requires_private: [protobuf_c_dep, openssl_dep] + (nats_dep.found() ? [nats_dep] : []),
)
