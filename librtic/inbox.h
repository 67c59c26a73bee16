/* Frames from rtid, kept as they arrived until a tick deals with them.
 *
 * There are two buffers, because a callback borrows its data from one while a service that it calls reads more into
 * the other. */
#ifndef LIBRTIC_INBOX_H
#define LIBRTIC_INBOX_H

#include "librtic/buffer.h"
#include "proto/frame.h"

struct frame {
    struct frame_header header;
    byte_span body;
};

/* Starts zeroed. */
struct inbox {
    struct buffer arriving; /* `queued` bytes of whole frames, then bytes that the session has yet to accept */
    size_t queued;
    struct buffer round; /* the frames of the current tick, which do not move */
    size_t taken;
};

static inline struct frame frame_at(const uint8_t *at)
{
    struct frame_header header = frame_header_read(at);
    return (struct frame){header, span_of(at + FRAME_HEADER_SIZE, header.size - FRAME_HEADER_SIZE)};
}

static inline bool inbox_has_frames(const struct inbox *inbox)
{
    return inbox->queued > 0 || inbox->taken < inbox->round.size;
}

/* Makes the queued frames the next round, unless the last is unfinished. Fails when out of memory, losing nothing. */
bool inbox_begin_round(struct inbox *inbox);

/* Fails at the end of the round. The frame lasts until the next round begins. */
static inline bool inbox_take(struct inbox *inbox, struct frame *frame)
{
    if (inbox->taken == inbox->round.size)
        return false;
    *frame = frame_at(inbox->round.data + inbox->taken);
    inbox->taken += frame->header.size;
    return true;
}

/* Adds a whole frame to the end of the round. Fails when out of memory. */
static inline bool inbox_put_back(struct inbox *inbox, const uint8_t *frame)
{
    return buffer_append(&inbox->round, span_of(frame, frame_at(frame).header.size));
}

/* Not while a frame is borrowed. */
void inbox_keep_only(struct inbox *inbox, bool (*wanted)(const struct frame *frame));
void inbox_free(struct inbox *inbox);

#endif
