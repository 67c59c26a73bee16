/* The order in which one federate's waiting callbacks leave: by priority, but never ahead of a prerequisite.
 *
 * A callback's prerequisites inherit its priority when it is added, so each is always ahead of it in the same lane or
 * in a more urgent one. The first callback of the most urgent lane is therefore always free to go. */
#ifndef RTID_SESSION_LANES_H
#define RTID_SESSION_LANES_H

#include "rtid/base/list.h"
#include "rtid/base/map.h"
#include "rtid/base/vec.h"
#include "rtid/federation/peer.h"
#include "rtid/session/tally.h"

/* Callbacks keep their order if they claim the same part of one subject, or either claims the whole of it. */
struct claim {
    uint64_t subject;
    uint32_t part; /* 0 for the whole */
};

enum precedence {
    BY_CLAIMS,
    AFTER_ALL, /* also follows all that came before it */
    FENCE,     /* also goes before all that comes after it */
};

struct constraints {
    enum precedence precedence;
    VEC(struct claim) claims;
    VEC(lane_ticket) prerequisites;
};

struct parcel {
    enum callback_number number;
    byte_span arguments;
    bool is_delivery, causal_order;
    enum { INDISPENSABLE, EXPENDABLE_VALUES, EXPENDABLE_INTERACTION } expendable; /* if it is best-effort */
    struct urgency urgency;                                                       /* its own */
    uint8_t priority; /* its own, or the one that it has inherited */
    uint64_t queued_at;
};

struct lane_entry {
    struct parcel parcel;
    struct departure_watch watch;
    lane_ticket ticket;
    struct constraints constraints;
    size_t size; /* of its allocation, which also holds its arguments and constraints */
    struct list in_lane, in_order;
};

struct lanes {
    struct list by_priority[PRIORITIES], in_order;
    uint8_t top; /* no lane above it has entries */
    struct map entries, subjects;
    lane_ticket last_ticket, fence;
    lane_ticket last_after_all; /* or fence */

    uint32_t overtakings; /* in a row */
    uint8_t relieved;     /* the lane that was last let in between */

    struct tally delivery_bytes; /* by their own priority, and without the expendable ones */
    size_t notice_bytes, expendable_interaction_bytes, expendable_value_bytes;
    VEC(struct lane_entry *) raised; /* working space */
};

/* Tickets go on from `last_ticket`. */
void lanes_init(struct lanes *lanes, lane_ticket last_ticket);
/* They must be empty. */
void lanes_free(struct lanes *lanes);

/* Copies its arguments. Adds to `constraints` the prerequisites that follow from its claims. */
lane_ticket lanes_add(struct lanes *lanes, const struct parcel *parcel, struct constraints *constraints);

/* Both return NULL if the lanes are empty. */
struct lane_entry *lanes_most_urgent(struct lanes *lanes);
struct lane_entry *lanes_oldest(const struct lanes *lanes);

/* Gives a turn to `most_urgent` or, now and then, to a lower lane so that it does not starve. */
struct lane_entry *lanes_take_turn(struct lanes *lanes, struct lane_entry *most_urgent);
/* Frees an entry that one of the three above has returned, or an expendable one. */
void lanes_remove(struct lanes *lanes, struct lane_entry *entry);

/* The latest entry that a claim on a part must follow, or NULL. */
struct lane_entry *lanes_latest_rival(const struct lanes *lanes, struct claim claim);
/* Later entries will not follow this one for that claim. */
void lanes_give_up(struct lanes *lanes, const struct lane_entry *entry, struct claim claim);

/* NULL if it has gone. */
static inline struct lane_entry *lanes_find(const struct lanes *lanes, lane_ticket ticket)
{
    return map_get(&lanes->entries, ticket);
}

static inline bool lanes_are_empty(const struct lanes *lanes)
{
    return lanes->entries.count == 0;
}

#endif
