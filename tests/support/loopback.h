/* Sockets on loopback, at ports that the system picks. */
#ifndef TESTS_SUPPORT_LOOPBACK_H
#define TESTS_SUPPORT_LOOPBACK_H

#include <netinet/in.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <check.h>

#include "scenarios/common/loopback.h"

enum { LOOPBACK_TEXT_SIZE = 32 };

/* The port of HOST:PORT, on 127.0.0.1. */
static inline struct sockaddr_in loopback_address(const char *text)
{
    return loopback((uint16_t)strtoul(strrchr(text, ':') + 1, NULL, 10));
}

/* Bound to a free port. Unless `text` is NULL, writes its HOST:PORT there. */
static inline int loopback_socket(int type, char text[LOOPBACK_TEXT_SIZE])
{
    struct sockaddr_in address = loopback(0);
    int fd = socket(AF_INET, type | SOCK_CLOEXEC, 0);
    ck_assert_int_eq(bind(fd, (struct sockaddr *)&address, sizeof address), 0);
    ck_assert_int_eq(getsockname(fd, (struct sockaddr *)&address, &(socklen_t){sizeof address}), 0);
    if (text)
        snprintf(text, LOOPBACK_TEXT_SIZE, "127.0.0.1:%u", ntohs(address.sin_port));
    return fd;
}

/* If the host has no ::1, says so, and the test is to return. */
static inline bool skips_ipv6(void)
{
    struct sockaddr_in6 address = {.sin6_family = AF_INET6, .sin6_addr = IN6ADDR_LOOPBACK_INIT};
    int probe = socket(AF_INET6, SOCK_STREAM, 0);
    bool bound = probe >= 0 && bind(probe, (struct sockaddr *)&address, sizeof address) == 0;
    if (probe >= 0)
        close(probe);
    if (!bound)
        puts("Skipped a test of IPv6: this host has no ::1.");
    return !bound;
}

#endif
