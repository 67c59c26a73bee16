/* How a best-effort delivery reaches a federate: in a datagram if it can, else by the stream. While it waits for the
 * stream, a newer value replaces it. It never pauses its sender. Private to this folder. */
#ifndef RTID_SESSION_BEST_EFFORT_H
#define RTID_SESSION_BEST_EFFORT_H

#include "rtid/session/session.h"

/* A peer's function. */
void best_effort_deliver(struct peer *peer, enum callback_number number, byte_span arguments,
                         const struct passage *passage);

#endif
