/* How both ends set up a TCP connection, and notice a host that has gone without closing it. */
#ifndef PROTO_SOCKETS_H
#define PROTO_SOCKETS_H

#include <stdbool.h>

/* Turns on TCP_NODELAY, and keep-alive probes for when nothing is on its way. Sets errno on failure. */
bool socket_configure(int fd);

enum socket_delivery {
    SOCKET_DELIVERED,
    SOCKET_DELIVERING, /* also to a process that reads nothing, for as long as its host answers */
    SOCKET_UNANSWERED, /* for about half a minute; the kernel would go on trying for a quarter of an hour */
};

enum socket_delivery socket_delivery(int fd);

#endif
