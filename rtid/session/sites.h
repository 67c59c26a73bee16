/* Federates that listen at a site's leaf, free of I/O. rtid matches an update as ever, and stamps it for each receiver
 * as it would a datagram. But it gathers those at sites into one publication, which goes out once for each group. */
#ifndef RTID_SESSION_SITES_H
#define RTID_SESSION_SITES_H

#include "proto/datagram.h"
#include "rtid/session/session.h"

/* Neither function may wait or call back. */
struct publisher {
    bool (*is_up)(void *context);
    void (*publish)(void *context, const char *subject, byte_span message);
    void *context;
};

enum { SITES_CHECK_MICROSECONDS = 25000 };

/* `run` tells this daemon's subjects from those of any other. The executive must have a clock. */
void sites_open(struct sessions *all, struct publisher publisher, uint64_t run);
/* Every session must have been closed. */
void sites_close(struct sessions *all);
/* Sends probes, and falls back for those who do not answer them. Call it every SITES_CHECK_MICROSECONDS. */
void sites_check(struct sessions *all);

/* The rest are private to this folder. */

void site_take_request(struct session *session, byte_span arguments);
void site_leave(struct session *session);

/* Whether the update that is being routed can reach this federate through its leaf. */
bool site_can_carry(struct session *session);
/* If so, adds it to the publication. `fields` are added to the record's arguments, for this federate alone. */
void site_carry(struct session *session, const struct record *record, byte_span fields);

#endif
