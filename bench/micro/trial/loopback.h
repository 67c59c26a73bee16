#ifndef BENCH_MICRO_TRIAL_LOOPBACK_H
#define BENCH_MICRO_TRIAL_LOOPBACK_H

#include <netinet/in.h>
#include <unistd.h>

/* Returns a socket that listens on a free port, and gives its address; or -1. */
static inline int listen_on_loopback(struct sockaddr_in *address)
{
    *address = (struct sockaddr_in){.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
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
