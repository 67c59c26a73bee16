/* What becomes of each frame that the session has read. */
#ifndef LIBRTIC_ARRIVALS_H
#define LIBRTIC_ARRIVALS_H

#include "librtic/session.h"

/* On the stack of the thread that waits. */
struct awaited {
    struct awaited *next;
    enum frame_type type; /* 0 once it has come */
    uint32_t sequence;
    struct buffer *answer;
};

/* Queues the whole frames that have come in, closing the gaps that the others leave. */
void accept_frames(struct session *session);

#endif
