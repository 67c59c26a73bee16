/* A queue of bytes in which large runs are shared with other queues instead of being copied. Starts zeroed. */
#ifndef RTID_BASE_ROPE_H
#define RTID_BASE_ROPE_H

#include <sys/uio.h>

#include "rtid/base/buffer.h"

/* Below this size, a copy costs less than a reference. */
enum { WORTH_SHARING = 8 << 10 };

struct shared_bytes {
    size_t references, size;
    uint8_t data[];
};

/* The caller has the one reference, and fills in the data. */
struct shared_bytes *shared_bytes_create(size_t size);
void shared_bytes_release(struct shared_bytes *bytes);

struct rope {
    struct buffer own;
    struct buffer splices; /* where shared bytes come between its own */
    uint64_t own_consumed;
    size_t shared_size;
};

static inline size_t rope_size(const struct rope *rope)
{
    return buffer_size(&rope->own) + rope->shared_size;
}

/* As buffer_extend(). */
static inline uint8_t *rope_extend(struct rope *rope, size_t size)
{
    return buffer_extend(&rope->own, size);
}

/* Appends them, taking a reference. */
void rope_share(struct rope *rope, struct shared_bytes *bytes);

/* Describes the front of the rope in at most `most` pieces. Returns how many. */
size_t rope_gather(const struct rope *rope, struct iovec *pieces, size_t most);
/* Returns all of it in one piece, copying what was shared. */
const uint8_t *rope_flatten(struct rope *rope);
void rope_consume(struct rope *rope, size_t size);
/* Moves the first `size` bytes of `from` to the end of `to`. What was shared stays so. */
void rope_move(struct rope *to, struct rope *from, size_t size);
void rope_free(struct rope *rope);

#endif
