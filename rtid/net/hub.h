/* rtid's link to the NATS hub that joins the sites. */
#ifndef RTID_NET_HUB_H
#define RTID_NET_HUB_H

#include <event2/event.h>

#include "rtid/config/config.h"
#include "rtid/session/session.h"

/* The hub need not be running yet. Returns NULL, having said why, if the configuration can never work. */
struct hub *hub_open(struct event_base *events, struct sessions *sessions, const struct config *config);
/* Every session must have been closed. Accepts NULL. */
void hub_close(struct hub *hub);

#endif
