/* rtid's one UDP socket: moves datagrams between it and the sessions. */
#ifndef RTID_NET_DATAGRAM_SOCKET_H
#define RTID_NET_DATAGRAM_SOCKET_H

#include <event2/event.h>

#include "rtid/session/session.h"

/* Binds to the listener's address and port, and becomes the sessions' courier. Logs a failure, and returns NULL. */
struct datagram_socket *datagram_socket_open(struct event_base *events, struct sessions *sessions, int listener);
/* Serves what has come, without waiting. */
void datagram_socket_drain(struct datagram_socket *udp);
/* Takes NULL. */
void datagram_socket_close(struct datagram_socket *udp);

#endif
