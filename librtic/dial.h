/* From an address to a connected socket. */
#ifndef LIBRTIC_DIAL_H
#define LIBRTIC_DIAL_H

#include <sys/socket.h>

#include "librtic/status.h"

/* A blocking recv() on a dialled socket gives up after this long, or a few kernel ticks more. */
enum { RECEIVE_TIMEOUT_MICROSECONDS = 20000 };

/* `*fd` is a blocking TCP socket. A failure is explained in `problem`. */
rtic_status dial(const char *address, double deadline, int *fd, struct text *problem);

struct socket_address {
    struct sockaddr_storage storage;
    socklen_t size; /* 0 for none */
};

/* Of a name's addresses, prefers one of the same family as the socket `like`. */
rtic_status look_up_address(const char *address, int like, struct socket_address *found, struct text *problem);

#endif
