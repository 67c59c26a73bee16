/* One descriptor for a user's event loop. It is the stream's own, until a datagram path or a cut needs more. */
#ifndef LIBRTIC_POLLER_H
#define LIBRTIC_POLLER_H

#include "librtic/session.h"

/* These fail for want of a descriptor or of memory. */
bool poller_add(struct session *session, int fd);
/* Between the stream and what stands in for it. */
bool poller_exchange(struct session *session, int old, int fresh);
void poller_remove(struct session *session, int fd);
void poller_free(struct session *session);

/* For rtic_fd(). */
int poller_descriptor(struct session *session);

#endif
