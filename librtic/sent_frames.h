/* The frames that have been sent and may not have reached rtid, kept for a resume. Frames are known by their ids, which
 * are their places in the count of all that were written. Starts zeroed. */
#ifndef LIBRTIC_SENT_FRAMES_H
#define LIBRTIC_SENT_FRAMES_H

#include "librtic/buffer.h"

struct sent_frames {
    struct sent_run *first, *last;
    struct sent_run *spares; /* kept for their memory */
    size_t size, spare_size; /* of that memory */
    uint64_t forgotten;      /* the id of the frame before the first */
};

/* Takes all of `output`, whose last frame has this id, and leaves it empty. A large run is not copied. Without the
 * memory, or past a bound, older frames are forgotten. */
void sent_frames_take(struct sent_frames *sent, struct buffer *output, uint64_t last_id);
/* Forgets those up to this one, or most of them. */
void sent_frames_forget(struct sent_frames *sent, uint64_t id);
/* Makes `output` the frames after this one, from those that are kept and then its own. The id must not be below
 * `forgotten`. Fails when out of memory, changing nothing. */
bool sent_frames_put_back(struct sent_frames *sent, struct buffer *output, uint64_t id);
void sent_frames_free(struct sent_frames *sent);

#endif
