/* The frames that have been written to a federate and may not have reached it, kept for a resume. Starts zeroed. */
#ifndef RTID_SESSION_SENT_FRAMES_H
#define RTID_SESSION_SENT_FRAMES_H

#include "rtid/base/rope.h"

/* A place in a session's stream, after so many frames. */
struct frame_boundary {
    uint64_t frames, bytes;
};

struct sent_frames {
    struct rope bytes; /* from the start of a frame; the rest of the last one may still be in the outbox */
    struct frame_boundary forgotten;
    struct buffer boundaries; /* later ones that are known, in order */
};

/* Takes the first `size` bytes of the outbox, whose last frame is the session's `count`th. */
void sent_frames_take(struct sent_frames *sent, struct rope *outbox, size_t size, uint64_t count);
/* Forgets the session's first `count` frames as far as a known boundary, which spares reading them again. */
void sent_frames_forget_quickly(struct sent_frames *sent, uint64_t count);
/* Forgets all those among them that are whole, as long as `least_kept` bytes remain. */
void sent_frames_forget(struct sent_frames *sent, uint64_t count, size_t least_kept);
void sent_frames_free(struct sent_frames *sent);

#endif
