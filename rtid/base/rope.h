/* A queue of bytes, as runs within blocks that are counted by reference. Bytes stay where they were written, and pass
 * from one rope to another without a copy. Starts zeroed. */
#ifndef RTID_BASE_ROPE_H
#define RTID_BASE_ROPE_H

#include <sys/uio.h>

#include "proto/bytes.h"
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

struct rope_run {
    struct shared_bytes *block;
    uint8_t *begin, *end;
};

struct rope {
    struct buffer closed; /* runs */
    size_t closed_size;
    struct rope_run open; /* the last run, which grows into the rest of its block */
    size_t room;
};

static inline size_t rope_size(const struct rope *rope)
{
    return rope->closed_size + (size_t)(rope->open.end - rope->open.begin);
}

uint8_t *rope_extend_in_new_block(struct rope *rope, size_t size);

/* Adds `size` bytes, more than none and within one run, for the caller to fill. */
static inline uint8_t *rope_extend(struct rope *rope, size_t size)
{
    if (size > rope->room)
        return rope_extend_in_new_block(rope, size);
    if (!rope->open.end) /* for the static analyzer */
        __builtin_unreachable();
    rope->room -= size;
    rope->open.end += size;
    return rope->open.end - size;
}

/* Appends them, taking a reference. */
void rope_share(struct rope *rope, struct shared_bytes *bytes);

/* The first run; empty if the rope is. */
byte_span rope_front(const struct rope *rope);
/* From the byte at `offset` to the end of its run. Quick near the rope's end. */
byte_span rope_run_from(const struct rope *rope, size_t offset);
/* Describes the front of the rope in at most `most` pieces. Returns how many. */
size_t rope_gather(const struct rope *rope, struct iovec *pieces, size_t most);
void rope_consume(struct rope *rope, size_t size);
/* Moves the first `size` bytes of `from` to the end of `to`. The halves of a run that was split are joined again. */
void rope_move(struct rope *to, struct rope *from, size_t size);
void rope_free(struct rope *rope);

#endif
