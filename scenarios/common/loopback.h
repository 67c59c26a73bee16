/* Addresses and TCP sockets on 127.0.0.1. */
#ifndef SCENARIOS_COMMON_LOOPBACK_H
#define SCENARIOS_COMMON_LOOPBACK_H

#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

static inline struct sockaddr_in loopback(uint16_t port)
{
    return (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

/* Returns a socket that listens on a free port, and gives its address; or -1. */
int listen_on_loopback(struct sockaddr_in *address);

bool is_listening_on_loopback(uint16_t port);

/* Makes an HTTP request. Returns the body of its answer, for fclose(); or NULL if that has no status 200. */
FILE *fetch_from_loopback(uint16_t port, const char *path);

#endif
