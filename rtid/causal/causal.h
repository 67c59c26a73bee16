/* Causal order for multicast: the Modified Schiper-Eggli-Sandoz (MSES) algorithm of Cai, Lee and Zhou.
 *
 * Each member has a vector time, which says what is in its past, and a causal barrier: for every destination, those
 * messages of its past that no later one for the same destination follows. A message takes both along, and waits at
 * each destination for the barrier's entries alone. The rest of its causes are causes of those.
 *
 * All members are in one process, so an entry is known to be spent as soon as its message has been delivered, and a
 * barrier holds only what is still on its way. */
#ifndef RTID_CAUSAL_CAUSAL_H
#define RTID_CAUSAL_CAUSAL_H

#include "rtid/base/list.h"
#include "rtid/base/vec.h"

/* By slot: the time of the latest message from there that is in the past. Times come from one counter, so they go on
 * rising when a slot changes hands. */
typedef VEC(uint64_t) vector_time;

struct causal_dependency {
    struct causal_delivery *delivery; /* gone once the dependency is spent */
    uint64_t time;
    uint32_t sender, destination; /* as slots */
};

typedef VEC(struct causal_dependency) causal_barrier; /* in order of time, then of `delivery` */
typedef VEC(struct causal_delivery *) causal_deliveries;

/* One message on its way to one destination. */
struct causal_delivery {
    uint64_t label; /* the caller's; starts as 0 */
    uint32_t destination;
    uint32_t first_cause, cause_count; /* the direct ones, for this destination, among its message's */
    uint32_t index : 29;               /* among its message's deliveries */
    bool over : 1, found : 1;

    /* One that is dropped stands in for its causes until they are over, and watches them one at a time. */
    bool dropped : 1;
    struct causal_delivery *watchers, *next_watcher;
};

enum { MOST_UNMERGED = 8 };

struct causal_member {
    struct causal_order *order;
    uint32_t slot;
    uint64_t joined; /* a time that is its alone */
    bool resigned;
    uint32_t messages; /* from it, that are not over. They keep its slot after it has resigned */

    vector_time time;
    causal_barrier barrier;
    vector_time reached; /* by the messages to it that are over */

    /* Delivered, but not yet merged into `time` and `barrier`, which matter only when it sends. One sender's latest
     * message stands for its earlier ones, so most are never merged. */
    struct unmerged {
        uint64_t sender_joined;
        struct causal_message *message;
    } unmerged[MOST_UNMERGED];
    uint32_t unmerged_count;

    /* As a destination of the message that is being sent. */
    uint64_t addressed; /* that message's time */
    uint32_t cause_count;
    struct causal_delivery *latest;
};

struct causal_order {
    VEC(struct causal_member *) slots; /* NULL where free */
    uint64_t now;
    struct list messages; /* that are not over */

    /* Working space. */
    causal_barrier merged, unpacked;
    causal_deliveries found;
};

void causal_order_init(struct causal_order *order);
/* Every member must have resigned. */
void causal_order_free(struct causal_order *order);

static inline bool causal_is_idle(const struct causal_order *order)
{
    return list_is_empty(&order->messages);
}

struct causal_member *causal_join(struct causal_order *order);
/* Ends the deliveries to it. Its own messages go on, in order. */
void causal_resign(struct causal_member *member);

/* Fills `deliveries`, one for each destination. The destinations are distinct, and the sender is not among them. */
void causal_send(struct causal_member *sender, struct causal_member *const *destinations, uint32_t count,
                 struct causal_delivery **deliveries);

/* The barrier's entries that it took along: `cause_count` of them. */
struct causal_dependency *causal_direct_causes(struct causal_delivery *delivery);

/* What it must wait for: its direct causes that are still on their way to the same destination, with those of a dropped
 * one in its place. The list lasts until the next call. */
const causal_deliveries *causal_awaited(struct causal_delivery *delivery);

/* Each of these ends the caller's use of the delivery. A delivered message becomes a cause of all that its destination
 * sends from now on; a dropped one does not. */
void causal_deliver(struct causal_delivery *delivery);
void causal_drop(struct causal_delivery *delivery);

#endif
