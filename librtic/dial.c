#include "librtic/dial.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "librtic/deadline.h"
#include "proto/frame.h"

enum { DECIMAL = 10, KEEPALIVE_IDLE_SECONDS = 30, KEEPALIVE_INTERVAL_SECONDS = 10, KEEPALIVE_PROBES = 3 };

struct endpoint {
    char host[NI_MAXHOST];
    char port[sizeof "65535"];
};

static bool parse_port(const char *rest, struct endpoint *endpoint)
{
    unsigned long port = DEFAULT_PORT;
    if (*rest != '\0') {
        if (*rest != ':' || rest[1 + strspn(rest + 1, "0123456789")] != '\0')
            return false;
        port = strtoul(rest + 1, NULL, DECIMAL);
    }
    if (port == 0 || port > UINT16_MAX)
        return false;
    snprintf(endpoint->port, sizeof endpoint->port, "%lu", port);
    return true;
}

static bool parse_address(const char *address, struct endpoint *endpoint)
{
    bool bracketed = *address == '[';
    bool bare_ipv6 = !bracketed && strchr(address, ':') != strrchr(address, ':');
    const char *host = address + bracketed;
    size_t length = bare_ipv6 ? strlen(host) : strcspn(host, bracketed ? "]" : ":");
    if (length == 0 || length >= sizeof endpoint->host || (bracketed && host[length] != ']'))
        return false;
    memcpy(endpoint->host, host, length);
    endpoint->host[length] = '\0';
    return parse_port(host + length + bracketed, endpoint);
}

/* This and the next return 0 or an error number. */
static int finish_connecting(int fd, double deadline)
{
    struct pollfd watched = {.fd = fd, .events = POLLOUT};
    int ready;
    do
        ready = poll_until(&watched, deadline);
    while (ready < 0 && errno == EINTR);
    if (ready <= 0)
        return ready == 0 ? ETIMEDOUT : errno;
    int error = 0;
    return getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error}) == 0 ? error : errno;
}

/* Keep-alive probes notice a host that has gone without closing, even while the federate makes no call. */
static int configure(int fd)
{
    static const struct {
        int level, name, value;
    } options[] = {
        {IPPROTO_TCP, TCP_NODELAY, 1},
        {SOL_SOCKET, SO_KEEPALIVE, 1},
        {IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_SECONDS},
        {IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_SECONDS},
        {IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES},
    };
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        if (setsockopt(fd, options[i].level, options[i].name, &options[i].value, sizeof(int)) != 0)
            return errno;
    struct timeval timeout = {.tv_usec = RECEIVE_TIMEOUT_MICROSECONDS};
    if (setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout) != 0 || fcntl(fd, F_SETFL, 0) != 0)
        return errno;
    return 0;
}

static int connect_to(const struct addrinfo *target, double deadline, int *connected)
{
    int fd = socket(target->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return errno;
    int error = connect(fd, target->ai_addr, target->ai_addrlen) == 0 ? 0 : errno;
    if (error == EINPROGRESS)
        error = finish_connecting(fd, deadline);
    if (error == 0)
        error = configure(fd);
    if (error == 0)
        *connected = fd;
    else
        close(fd);
    return error;
}

/* A silent address may use half of the time that is left, so that the next one gets its turn. */
static int connect_to_any(const struct addrinfo *targets, double deadline, int *fd)
{
    int error = EADDRNOTAVAIL;
    for (const struct addrinfo *target = targets; target && error != 0; target = target->ai_next)
        error = connect_to(target, target->ai_next ? deadline_after(seconds_until(deadline) / 2) : deadline, fd);
    return error;
}

static rtic_status resolve(const char *address, struct addrinfo **targets, struct text *problem)
{
    struct endpoint endpoint;
    if (!parse_address(address, &endpoint)) {
        text_set(problem, "\"%s\" is not HOST:PORT, [IPV6]:PORT or HOST, with a port from 1 to 65535", address);
        return RTIC_E_INVALID_ARGUMENT;
    }
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int error = getaddrinfo(endpoint.host, endpoint.port, &hints, targets);
    if (error != 0) {
        text_set(problem, "cannot find the host \"%s\": %s", endpoint.host, gai_strerror(error));
        return RTIC_E_CONNECTION_FAILED;
    }
    return RTIC_OK;
}

rtic_status look_up_address(const char *address, int like, struct socket_address *found, struct text *problem)
{
    struct addrinfo *targets;
    rtic_status status = resolve(address, &targets, problem);
    if (status != RTIC_OK)
        return status;
    int family = AF_UNSPEC;
    getsockopt(like, SOL_SOCKET, SO_DOMAIN, &family, &(socklen_t){sizeof family});
    const struct addrinfo *chosen = targets;
    while (chosen->ai_family != family && chosen->ai_next)
        chosen = chosen->ai_next;
    if (chosen->ai_family != family)
        chosen = targets;
    memcpy(&found->storage, chosen->ai_addr, chosen->ai_addrlen);
    found->size = chosen->ai_addrlen;
    freeaddrinfo(targets);
    return RTIC_OK;
}

rtic_status dial(const char *address, double deadline, int *fd, struct text *problem)
{
    struct addrinfo *targets;
    rtic_status status = resolve(address, &targets, problem);
    if (status != RTIC_OK)
        return status;
    int error = connect_to_any(targets, deadline, fd);
    freeaddrinfo(targets);
    if (error == 0)
        return RTIC_OK;
    text_set(problem, "cannot reach %s: %s%s", address, ERROR_TEXT(error),
             error == ECONNREFUSED ? "; rtid may not be running there" : "");
    return RTIC_E_CONNECTION_FAILED;
}
