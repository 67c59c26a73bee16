net_needs = [config_dep, session_dep, dependency('libevent_core')]
net_lib = static_library(
  'net',
  'address.c',
  'connection.c',
  'datagram_socket.c',
  'hub.c',
  'listener.c',
  'server.c',
  dependencies: net_needs,
)
net_dep = declare_dependency(link_with: net_lib, dependencies: net_needs)
