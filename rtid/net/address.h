/* Socket addresses, for people. */
#ifndef RTID_NET_ADDRESS_H
#define RTID_NET_ADDRESS_H

#include <stdbool.h>
#include <sys/socket.h>

struct address_text {
    char text[80];
};

/* HOST:PORT, with an IPv6 host in brackets. */
struct address_text address_text(const struct sockaddr *address, socklen_t size);
struct address_text address_host(struct address_text address);
unsigned address_port(const struct sockaddr *address);
bool address_is_loopback(const struct sockaddr *address);

#endif
