/* The receiving end of a datagram path, in rtid and in librtic alike. It drops duplicates, holds back a message that
 * has overtaken a frame that it needs, and keeps older values from following newer ones, whichever path either took. */
#ifndef PROTO_INTAKE_H
#define PROTO_INTAKE_H

#include "proto/datagram.h"
#include "proto/excerpt.h"
#include "proto/ledger.h"

enum { REPLAY_WINDOW = 4096, REPLAY_WORD_BITS = 64 };

/* Starts zeroed. */
struct intake {
    uint64_t highest_number;
    uint64_t seen[REPLAY_WINDOW / REPLAY_WORD_BITS]; /* a ring of bits, by number */
    uint64_t soundings[2];                           /* the last but one, and the last */

    struct ledger newest; /* stamps. A record from below its floor is too late, whatever it holds */
    uint64_t highest_stamp, next_floor;

    struct {
        uint8_t *records;
        size_t begin, end, capacity, count;
    } held;
};

void intake_free(struct intake *intake);

/* False for a datagram that has come before, or is too old to tell. */
bool intake_is_first_copy(struct intake *intake, uint64_t number);
/* The other end says that it has sent that many. Returns whether they have stopped coming. */
bool intake_finds_silence(struct intake *intake, uint64_t sent);

/* Fails if too much is held already. */
bool intake_hold(struct intake *intake, const struct record *record);
/* Takes the first record that is held, if it needs no more than `frames`. It lasts until the next call of either. */
bool intake_release(struct intake *intake, uint64_t frames, struct record *record);

/* A message, and how many frames have come, counting itself if it is one. */
struct arrival {
    uint64_t stamp, frames;
};

static inline struct arrival arrival_of_frame(uint64_t frames)
{
    return (struct arrival){frame_stamp(frames), frames};
}

/* No record that was sent before this frame gets through any more. */
void intake_fence(struct intake *intake, uint64_t frames);
/* The same, for one object's. */
void intake_fence_object(struct intake *intake, uint64_t frames, uint32_t object);
/* `object` is 0 for an interaction. */
bool intake_is_fenced_off(const struct intake *intake, uint64_t stamp, uint32_t object);

/* Notes the values of an update or a reflection that must be delivered whole. */
void intake_note_values(struct intake *intake, struct arrival arrival, byte_span arguments);
/* Cuts out, in place, the values of which newer ones have come, and notes the others. */
struct excerpt intake_sift_values(struct intake *intake, struct arrival arrival, byte_span *arguments);

/* Whether a reflection gives way to a newer value. Any other is never overtaken by one. */
static inline bool reflection_gives_way(uint32_t callback, byte_span arguments)
{
    return callback == CALLBACK_REFLECT_ATTRIBUTE_VALUES &&
           unbox_handle(field_find(arguments, DELIVERY_TRANSPORTATION)) == TRANSPORTATION_BEST_EFFORT;
}

#endif
