/* Who may advance, and how far. This decides; delivering and granting are the caller's.
 *
 * Each regulating federate has a promise: the bound below which it will send nothing. One that waits on a
 * next-message request promises as if it were granted its earliest queued message. Let M be the least promise.
 *
 * Nothing can ever be sent below M. A waiting federate could be woken earlier than it assumed, but only by a message
 * at or above M, and so would itself send at or above M. M is therefore the exact bound, with no rounds of null
 * messages, and an idle gap is crossed in one step. A federate's own promise never holds it back, since what it needs
 * for its grant is at most what it promises. So one test serves everyone: need <= M. One heap keeps M, and another
 * finds who is due, which makes a grant logarithmic in the number of federates. */
#ifndef RTID_TIME_CLOCK_H
#define RTID_TIME_CLOCK_H

#include "rtid/base/heap.h"
#include "rtid/time/time_type.h"

enum advance {
    NOT_ADVANCING,
    ADVANCE_TO_TIME,
    ADVANCE_TO_TIME_AVAILABLE,
    ADVANCE_TO_NEXT_MESSAGE,
    ADVANCE_TO_NEXT_MESSAGE_AVAILABLE,
    ADVANCE_TO_REGULATION, /* to the time from which the federate can regulate */
};

/* One per federation. Starts zeroed, but for the first two fields. */
struct coordinator {
    enum time_type type;
    bool non_regulated_grant; /* may constrained federates advance while nobody regulates? */
    struct heap promises;     /* of regulating clocks */
    struct heap needs;        /* of clocks that wait for something */
    struct heap frontiers;    /* of constrained clocks */
    /* For a save: constrained clocks get what is below `halt`, and no grant that would close all of that off. */
    bool halts;
    time_bound halt;
};

/* One per federate. Read-only outside clock.c, but for a restore. */
struct clock {
    struct coordinator *coordinator;
    bool regulating, constrained, becoming_constrained;
    enum advance advance;
    logical_time now, lookahead;
    logical_time requested;    /* equals `now` unless advancing */
    logical_time next_message; /* the earliest in its queue, or NEVER */
    logical_time next_event;   /* that, or something earlier to do on the way which ends no advance */
    logical_time flush_to;     /* of a flush-queue request that a halt has deferred, or NEVER */
    time_bound promised;       /* earlier promises, which still bind after the lookahead has been cut */
    time_bound frontier;       /* everything below this has been delivered */
    time_bound received;       /* just past the last message of the pending advance */
    struct heap_node promise_node, need_node, frontier_node;
};

void coordinator_free(struct coordinator *coordinator);

static inline bool seeks_next_message(const struct clock *clock)
{
    return clock->advance == ADVANCE_TO_NEXT_MESSAGE || clock->advance == ADVANCE_TO_NEXT_MESSAGE_AVAILABLE;
}

static inline time_bound least_promise(const struct coordinator *coordinator)
{
    if (coordinator->promises.slots.count == 0 && !coordinator->non_regulated_grant)
        return closed_at(0);
    return heap_least_key(&coordinator->promises);
}

/* Below this, nothing more will be sent or delivered. */
static inline time_bound coordinator_horizon(const struct coordinator *coordinator)
{
    return earlier_of(heap_least_key(&coordinator->promises), heap_least_key(&coordinator->frontiers));
}

/* A clock for which a delivery, a grant or the start of constraint has become safe; or NULL. */
static inline struct clock *coordinator_next_due(const struct coordinator *coordinator)
{
    if (!heap_has_key_up_to(&coordinator->needs, least_promise(coordinator)))
        return NULL;
    return container_of(coordinator->needs.slots.items[0].item, struct clock, need_node);
}

void clock_start(struct clock *clock, struct coordinator *coordinator);
void clock_stop(struct clock *clock);
/* Follows a change of the coordinator's halt, and the restoring of the clock's fields. */
void clock_review(struct clock *clock);
/* Whether its pending advance must wait for the halt to be lifted. */
bool clock_is_held(const struct clock *clock);
/* Whether it also has had all that comes before the halt. */
bool clock_has_halted(const struct clock *clock);

/* Begins an ADVANCE_TO_REGULATION, which is due at once. */
void clock_enable_regulation(struct clock *clock, logical_time lookahead);
void clock_disable_regulation(struct clock *clock);
void clock_enable_constraint(struct clock *clock);
void clock_disable_constraint(struct clock *clock);
void clock_set_lookahead(struct clock *clock, logical_time lookahead);
void clock_request(struct clock *clock, enum advance advance, logical_time time);
void clock_expect(struct clock *clock, logical_time next_message, logical_time next_event);

/* Serving a clock that is due: pass each event that it can pass, say what to expect next, then try to finish. */
bool clock_can_pass(const struct clock *clock, logical_time event, logical_time next_message);

static inline void clock_pass(struct clock *clock, logical_time event)
{
    clock->frontier = later_of(clock->frontier, closed_at(event));
}

/* The event was a message, and not a void one: a next-message request ends at its time. */
static inline void clock_received(struct clock *clock, logical_time time)
{
    clock->received = open_at(time);
    if (seeks_next_message(clock))
        clock->requested = time;
}

/* Each returns whether it was due, and has now happened. */
bool clock_try_grant(struct clock *clock);
bool clock_try_constrain(struct clock *clock);

/* A flush-queue request, which is granted within the same call. Returns how far towards `time` it is safe to go. */
logical_time clock_begin_flush(struct clock *clock, logical_time time);
/* Returns whether a halt leaves the request pending. Otherwise it may lower `safe`. */
bool clock_defer_flush(struct clock *clock, logical_time *safe);
void clock_end_flush(struct clock *clock, logical_time granted);

/* Of a regulating clock: what it has promised the others. A next-message request may yet end earlier than it asks. */
time_bound clock_promise(const struct clock *clock);
/* The bound on what the federate may send. */
time_bound clock_send_bound(const struct clock *clock);
/* The bound on what may still be added to its queue after it was first routed. */
time_bound clock_replay_bound(const struct clock *clock);
/* More than `lookahead` while a cut has yet to take full effect. */
logical_time clock_actual_lookahead(const struct clock *clock);
/* The earliest timestamp that another federate may yet send, or NEVER if no other regulates. Takes linear time. */
logical_time clock_galt(const struct clock *clock);

/* Where the federate is in logical time, counting what it has received during an advance. */
static inline logical_time clock_position(const struct clock *clock)
{
    return bound_time(clock->frontier);
}

#endif
