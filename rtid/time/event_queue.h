/* Events in the one order that every run agrees on: by time, then by sender's name, then in the sender's order. */
#ifndef RTID_TIME_EVENT_QUEUE_H
#define RTID_TIME_EVENT_QUEUE_H

#include <stdbool.h>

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

static inline bool event_precedes(const struct event *a, const struct event *b)
{
    if (a->at != b->at)
        return a->at < b->at;
    if (a->sender_rank != b->sender_rank)
        return *a->sender_rank < *b->sender_rank;
    return a->sequence < b->sequence;
}

/* Starts zeroed. */
struct event_queue {
    VEC(struct event) run; /* sorted: those that came in order or nearly so, as most do */
    uint32_t run_taken;
    VEC(struct event) heap; /* the others */
};

void event_queue_push(struct event_queue *queue, const struct event *event);
void event_queue_free(struct event_queue *queue);

/* NULL if the queue is empty. */
static inline const struct event *event_queue_first(const struct event_queue *queue)
{
    const struct event *in_run = queue->run_taken < queue->run.count ? &queue->run.items[queue->run_taken] : NULL;
    return queue->heap.count > 0 && (!in_run || event_precedes(queue->heap.items, in_run)) ? queue->heap.items : in_run;
}

struct event event_queue_pop_from_heap(struct event_queue *queue);

/* The queue must not be empty. */
static inline struct event event_queue_pop(struct event_queue *queue)
{
    if (queue->heap.count > 0 && event_queue_first(queue) == queue->heap.items)
        return event_queue_pop_from_heap(queue);
    struct event first = queue->run.items[queue->run_taken++];
    if (queue->run_taken == queue->run.count)
        queue->run_taken = queue->run.count = 0;
    return first;
}

#endif
