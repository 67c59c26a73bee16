/* The frames that have been written to a federate and may not have reached it, kept for a resume. Starts zeroed. */
#ifndef RTID_SESSION_SENT_FRAMES_H
#define RTID_SESSION_SENT_FRAMES_H

#include "rtid/base/rope.h"

struct sent_frames {
    struct rope bytes;  /* from the start of a frame; the rest of the last one may still be in the outbox */
    uint64_t forgotten; /* how many frames of the session came before */
};

/* Forgets those among the session's first `count` frames that are whole, as long as `least_kept` bytes remain. */
void sent_frames_forget(struct sent_frames *sent, uint64_t count, size_t least_kept);

#endif
