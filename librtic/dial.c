#include "librtic/dial.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "librtic/deadline.h"
#include "proto/frame.h"
#include "proto/sockets.h"

enum { DECIMAL = 10 };

static bool parse_port(const char *rest, unsigned long port, struct endpoint *endpoint)
{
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

static bool parse_address(const char *address, unsigned default_port, struct endpoint *endpoint)
{
    bool bracketed = *address == '[';
    bool bare_ipv6 = !bracketed && strchr(address, ':') != strrchr(address, ':');
    const char *host = address + bracketed;
    size_t length = bare_ipv6 ? strlen(host) : strcspn(host, bracketed ? "]" : ":");
    if (length == 0 || length >= sizeof endpoint->host || (bracketed && host[length] != ']'))
        return false;
    memcpy(endpoint->host, host, length);
    endpoint->host[length] = '\0';
    return parse_port(host + length + bracketed, default_port, endpoint);
}

rtic_status endpoint_read(const char *address, unsigned default_port, struct endpoint *endpoint, struct text *problem)
{
    endpoint->text = address;
    if (parse_address(address, default_port, endpoint))
        return RTIC_OK;
    text_set(problem, "\"%s\" is not HOST:PORT, [IPV6]:PORT or HOST, with a port from 1 to 65535", address);
    return RTIC_E_INVALID_ARGUMENT;
}

int dial_without_waiting(const struct socket_address *address)
{
    int fd = socket(address->storage.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0 ||
        (socket_configure(fd) &&
         (connect(fd, (const struct sockaddr *)&address->storage, address->size) == 0 || errno == EINPROGRESS)))
        return fd;
    int error = errno;
    close(fd);
    errno = error;
    return -1;
}

bool dial_finish(int fd)
{
    struct timeval timeout = {.tv_usec = RECEIVE_TIMEOUT_MICROSECONDS};
    return setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout) == 0 && fcntl(fd, F_SETFL, 0) == 0;
}

static struct socket_address address_of(const struct addrinfo *target)
{
    struct socket_address address = {.size = target->ai_addrlen};
    memcpy(&address.storage, target->ai_addr, target->ai_addrlen);
    return address;
}

/* This and the next two return 0 or an error number. */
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

static int connect_to(const struct socket_address *target, double deadline, int *connected)
{
    int fd = dial_without_waiting(target);
    if (fd < 0)
        return errno;
    int error = finish_connecting(fd, deadline);
    if (error == 0 && !dial_finish(fd))
        error = errno;
    if (error == 0)
        *connected = fd;
    else
        close(fd);
    return error;
}

/* A silent address may use half of the time that is left, so that the next one gets its turn. */
static int connect_to_any(const struct addrinfo *targets, double deadline, int *fd, struct socket_address *reached)
{
    int error = EADDRNOTAVAIL;
    for (const struct addrinfo *target = targets; target && error != 0; target = target->ai_next) {
        *reached = address_of(target);
        error = connect_to(reached, target->ai_next ? deadline_after(seconds_until(deadline) / 2) : deadline, fd);
    }
    return error;
}

static rtic_status resolve(const struct endpoint *endpoint, struct addrinfo **targets, struct text *problem)
{
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int error = getaddrinfo(endpoint->host, endpoint->port, &hints, targets);
    if (error != 0) {
        text_set(problem, "cannot find the host \"%s\": %s", endpoint->host, gai_strerror(error));
        return RTIC_E_CONNECTION_FAILED;
    }
    return RTIC_OK;
}

rtic_status look_up_address(const char *address, int like, struct socket_address *found, struct text *problem)
{
    struct endpoint endpoint;
    struct addrinfo *targets = NULL;
    rtic_status status = endpoint_read(address, DEFAULT_PORT, &endpoint, problem);
    if (status == RTIC_OK)
        status = resolve(&endpoint, &targets, problem);
    if (status != RTIC_OK)
        return status;
    int family = AF_UNSPEC;
    getsockopt(like, SOL_SOCKET, SO_DOMAIN, &family, &(socklen_t){sizeof family});
    const struct addrinfo *chosen = targets;
    while (chosen->ai_family != family && chosen->ai_next)
        chosen = chosen->ai_next;
    if (chosen->ai_family != family)
        chosen = targets;
    *found = address_of(chosen);
    freeaddrinfo(targets);
    return RTIC_OK;
}

rtic_status dial(const struct endpoint *endpoint, double deadline, int *fd, struct socket_address *reached,
                 struct text *problem)
{
    struct addrinfo *targets;
    rtic_status status = resolve(endpoint, &targets, problem);
    if (status != RTIC_OK)
        return status;
    int error = connect_to_any(targets, deadline, fd, reached);
    freeaddrinfo(targets);
    if (error == 0)
        return RTIC_OK;
    text_set(problem, "cannot reach %s: %s%s", endpoint->text, ERROR_TEXT(error),
             error == ECONNREFUSED ? "; rtid may not be running there" : "");
    return RTIC_E_CONNECTION_FAILED;
}
