/* A listening socket, for plain connections or for TLS. */
#ifndef RTID_NET_LISTENER_H
#define RTID_NET_LISTENER_H

#include "rtid/config/config.h"
#include "rtid/net/address.h"

struct event_base;

/* Takes over the socket. */
typedef void accept_handler(void *context, int socket, struct address_text address);

/* On failure writes the reason to standard error, naming `flag`, and returns NULL. */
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
