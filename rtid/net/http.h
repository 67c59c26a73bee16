/* The monitor's HTTP server, and the client that `rtid status` is. */
#ifndef RTID_NET_HTTP_H
#define RTID_NET_HTTP_H

#include <event2/event.h>

#include "rtid/net/listener.h"
#include "rtid/session/session.h"

/* On failure writes the reason to standard error, and returns NULL. */
struct http *http_open(struct event_base *events, const struct sessions *sessions, struct endpoint endpoint);
struct bound_address http_address(const struct http *http);
/* Takes NULL. */
void http_close(struct http *http);

/* Asks the rtid there for its status, and prints it as a table. Writes a failure to standard error. */
bool http_show_status(struct endpoint endpoint);

#endif
