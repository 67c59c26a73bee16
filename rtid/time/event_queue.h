/* Events in the one order that every run agrees on: by time, then by their sender's name, then in the sender's order.
 */
#ifndef RTID_TIME_EVENT_QUEUE_H
#define RTID_TIME_EVENT_QUEUE_H

#include "rtid/base/logical_time.h"
#include "rtid/base/vec.h"

struct event {
    time_bound at;
    /* The sender's place in the order of names. It may be renumbered as others join, but the order stays. */
    const uint32_t *sender_rank;
    uint64_t sequence;
    void *subject;
    uint32_t detail;
};

/* Starts zeroed. */
struct event_queue {
    VEC(struct event) run; /* those that came in order, as most do, and so need no sorting */
    uint32_t run_taken;
    VEC(struct event) heap; /* the others */
};

void event_queue_push(struct event_queue *queue, struct event event);
/* The queue must not be empty. */
struct event event_queue_pop(struct event_queue *queue);
void event_queue_free(struct event_queue *queue);

/* NULL if the queue is empty. */
const struct event *event_queue_first(const struct event_queue *queue);

#endif
