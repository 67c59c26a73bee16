/* Listening sockets. */
#ifndef RTID_NET_LISTENER_H
#define RTID_NET_LISTENER_H

#include "rtid/config/config.h"
#include "rtid/net/address.h"

struct event_base;
struct evconnlistener;

/* On failure writes the reason to standard error, naming `flag`, and returns NULL. */
struct evconnlistener *listener_bind(struct event_base *events, struct endpoint endpoint, const char *flag);
/* For when accepting fails: the socket stays readable, and would be tried without pause. */
void listener_pause(struct evconnlistener *socket, void *unused);

/* Takes over the socket. */
typedef void accept_handler(void *context, int socket, struct address_text address);

/* For federates, plain or with TLS. Fails as listener_bind() does. */
struct listener_socket *listener_open(struct event_base *events, struct endpoint endpoint, const char *flag,
                                      accept_handler *accepted, void *context);
/* Takes NULL. */
void listener_close(struct listener_socket *listener);

int listener_descriptor(const struct listener_socket *listener);

struct bound_address {
    struct address_text address;
    unsigned port;
    bool is_loopback;
};

struct bound_address bound_address_of(int socket);

static inline struct bound_address listener_address(const struct listener_socket *listener)
{
    return bound_address_of(listener_descriptor(listener));
}

#endif
