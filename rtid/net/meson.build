net_needs = [config_dep, monitor_dep, dependency('libevent_core'), dependency('libevent_extra')]
net_lib = static_library(
  'net',
  'address.c',
  'connection.c',
  'datagram_socket.c',
  'http.c',
  'http_client.c',
  'hub.c',
  'listener.c',
  'server.c',
  page_parts,
  dependencies: net_needs,
)
net_dep = declare_dependency(link_with: net_lib, dependencies: net_needs)
