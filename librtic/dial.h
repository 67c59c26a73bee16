/* From an address to a connected socket. */
#ifndef LIBRTIC_DIAL_H
#define LIBRTIC_DIAL_H

#include <netdb.h>
#include <sys/socket.h>

#include "librtic/status.h"

/* A blocking recv() on a dialled socket gives up after this long, or a few kernel ticks more. */
enum { RECEIVE_TIMEOUT_MICROSECONDS = 20000 };

struct endpoint {
    char host[NI_MAXHOST];
    char port[sizeof "65535"];
    const char *text; /* what it was read from */
};

struct socket_address {
    struct sockaddr_storage storage;
    socklen_t size; /* 0 for none */
};

/* Here and below, a failure is explained in `problem`. */
rtic_status endpoint_read(const char *address, unsigned default_port, struct endpoint *endpoint, struct text *problem);

/* `*fd` is a blocking TCP socket, connected to `*reached`. */
rtic_status dial(const struct endpoint *endpoint, double deadline, int *fd, struct socket_address *reached,
                 struct text *problem);

/* The same in two steps, between which the socket connects and does not block. They set errno on failure. */
int dial_without_waiting(const struct socket_address *address);
bool dial_finish(int fd);

/* Of a name's addresses, prefers one of the same family as the socket `like`. */
rtic_status look_up_address(const char *address, int like, struct socket_address *found, struct text *problem);

#endif
