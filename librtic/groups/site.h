/* Listening to the working set at a site's leaf. What comes that way enters the datagram path, which keeps it in order
 * with everything else. All but the first three are for a session that has a site. */
#ifndef LIBRTIC_GROUPS_SITE_H
#define LIBRTIC_GROUPS_SITE_H

#include "librtic/session.h"

void site_take_notice(struct session *session, byte_span arguments);
void site_free(struct session *session);
/* The same while the federate stays joined: rtid is to send everything itself again. */
void site_abandon(struct session *session);

void site_follow_working_set(struct session *session);
/* Readable when site_receive() has something to do. */
int site_descriptor(const struct session *session);
void site_receive(struct session *session);

#endif
