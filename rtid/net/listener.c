#include "rtid/net/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <string.h>
#include <unistd.h>

#include <event2/event.h>
#include <event2/listener.h>

enum { RETRY_MICROSECONDS = 200000 };

struct listener_socket {
    struct evconnlistener *socket;
    accept_handler *accepted;
    void *context;
    int spare;       /* a descriptor to give up for a moment, when there is no other */
    bool has_warned; /* since the last connection was accepted */
};

static void on_accept(struct evconnlistener *unused, evutil_socket_t socket, struct sockaddr *address, int size,
                      void *context)
{
    (void)unused;
    struct listener_socket *listener = context;
    listener->has_warned = false;
    listener->accepted(listener->context, socket, address_text(address, (socklen_t)size));
}

static int open_spare(void)
{
    return open("/dev/null", O_RDONLY | O_CLOEXEC);
}

/* So that the federate hears at once, instead of waiting for its time-out. Returns whether the queue has moved. */
static bool turn_away(struct listener_socket *listener)
{
    if (listener->spare >= 0)
        close(listener->spare);
    int socket = accept4(listener_descriptor(listener), NULL, NULL, SOCK_CLOEXEC);
    bool has_moved = socket >= 0 || errno == EAGAIN;
    if (socket >= 0)
        close(socket);
    listener->spare = open_spare();
    return has_moved;
}

static void on_retry(evutil_socket_t unused, short events, void *socket)
{
    (void)unused;
    (void)events;
    evconnlistener_enable(socket);
}

void listener_pause(struct evconnlistener *socket, void *unused)
{
    (void)unused;
    evconnlistener_disable(socket);
    event_base_once(evconnlistener_get_base(socket), -1, EV_TIMEOUT, on_retry, socket,
                    &(struct timeval){.tv_usec = RETRY_MICROSECONDS});
}

static void on_accept_error(struct evconnlistener *socket, void *context)
{
    struct listener_socket *listener = context;
    int error = errno;
    if (!listener->has_warned)
        log_message(LOG_WARNING, "cannot accept a connection: %s%s", strerror(error),
                    error == EMFILE ? "; raise rtid's limit of open files (ulimit -n, or LimitNOFILE)" : "");
    listener->has_warned = true;
    if ((error != EMFILE && error != ENFILE) || !turn_away(listener))
        listener_pause(socket, NULL);
}

static struct evconnlistener *bind_to(struct event_base *events, const struct addrinfo *address)
{
    return evconnlistener_new_bind(events, NULL, NULL,
                                   LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC | LEV_OPT_REUSEABLE, SOMAXCONN,
                                   address->ai_addr, (int)address->ai_addrlen);
}

struct evconnlistener *listener_bind(struct event_base *events, struct endpoint endpoint, const char *flag)
{
    char port[sizeof "65535"];
    snprintf(port, sizeof port, "%u", endpoint.port);
    struct addrinfo *found, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int failure = getaddrinfo(endpoint.host, port, &hints, &found);
    if (failure) {
        fprintf(stderr, "rtid: cannot listen on \"%s\": %s; see --%s\n", endpoint.host, gai_strerror(failure), flag);
        return NULL;
    }
    /* A name's next address is not tried if this one is in use: two daemons would then share out its federates. */
    const struct addrinfo *address = found;
    struct evconnlistener *socket;
    while (!(socket = bind_to(events, address)) && errno != EADDRINUSE && address->ai_next)
        address = address->ai_next;
    failure = errno;
    if (!socket)
        fprintf(stderr, "rtid: cannot listen on %s: %s; %sSee --%s\n",
                address_text(address->ai_addr, address->ai_addrlen).text, strerror(failure),
                failure == EADDRINUSE ? "is another rtid running? " : "", flag);
    freeaddrinfo(found);
    return socket;
}

struct listener_socket *listener_open(struct event_base *events, struct endpoint endpoint, const char *flag,
                                      accept_handler *accepted, void *context)
{
    struct evconnlistener *socket = listener_bind(events, endpoint, flag);
    if (!socket)
        return NULL;
    struct listener_socket *listener = allocate(sizeof *listener);
    *listener = (struct listener_socket){socket, accepted, context, .spare = open_spare()};
    evconnlistener_set_cb(socket, on_accept, listener);
    evconnlistener_set_error_cb(socket, on_accept_error);
    return listener;
}

void listener_close(struct listener_socket *listener)
{
    if (!listener)
        return;
    evconnlistener_free(listener->socket);
    if (listener->spare >= 0)
        close(listener->spare);
    free(listener);
}

int listener_descriptor(const struct listener_socket *listener)
{
    return evconnlistener_get_fd(listener->socket);
}

struct bound_address bound_address_of(int socket)
{
    struct sockaddr_storage storage = {0};
    struct sockaddr *address = (struct sockaddr *)&storage;
    socklen_t size = sizeof storage;
    getsockname(socket, address, &size);
    return (struct bound_address){address_text(address, size), address_port(address), address_is_loopback(address)};
}
