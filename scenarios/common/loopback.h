/* Addresses and TCP sockets on 127.0.0.1. */
#ifndef SCENARIOS_COMMON_LOOPBACK_H
#define SCENARIOS_COMMON_LOOPBACK_H

#include <netinet/in.h>
#include <stdint.h>
#include <unistd.h>

static inline struct sockaddr_in loopback(uint16_t port)
{
    return (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

/* Returns a socket that listens on a free port, and gives its address; or -1. */
static inline int listen_on_loopback(struct sockaddr_in *address)
{
    *address = loopback(0);
    socklen_t size = sizeof *address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (listener < 0)
        return -1;
    if (bind(listener, (struct sockaddr *)address, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, (struct sockaddr *)address, &size) == 0)
        return listener;
    close(listener);
    return -1;
}

#endif
