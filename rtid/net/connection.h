/* One TCP connection: moves bytes between its socket and its session. */
#ifndef RTID_NET_CONNECTION_H
#define RTID_NET_CONNECTION_H

#include <event2/event.h>

#include "proto/sockets.h"
#include "proto/tls.h"
#include "rtid/net/address.h"
#include "rtid/net/datagram_socket.h"
#include "rtid/session/session.h"

enum { READ_SIZE = 256 << 10, CARRY_ROOM = 128 << 10 };

struct connections {
    struct event_base *events;
    struct sessions sessions;
    struct list open;
    bool need_check;                       /* connections_check() has something to check */
    struct datagram_socket *udp;           /* or NULL */
    uint8_t input[CARRY_ROOM + READ_SIZE]; /* shared, so that an idle connection holds no memory for reading */
};

/* Takes over the socket and `tls`, which is NULL for a plain connection. */
void connection_open(struct connections *all, int socket, struct address_text address, struct tls *tls);

/* The sessions' write_early(). */
void connection_write_early(struct session *session);

/* Writes what the last turn of the event loop has produced: once per connection, however many frames that is. */
void connections_flush(struct connections *all);
/* Cuts those whose hosts have stopped answering, or that were reset while they were not being read. */
void connections_check(struct connections *all);
/* Tells the federates that rtid is stopping. */
void connections_close(struct connections *all);

#endif
