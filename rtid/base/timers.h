/* Timers that share one period fall due in the order in which they were started, so a list is all that they need. */
#ifndef RTID_BASE_TIMERS_H
#define RTID_BASE_TIMERS_H

#include <stdint.h>

#include "rtid/base/list.h"

#define NANOSECONDS_PER_SECOND UINT64_C(1000000000)

struct timer {
    struct list in_queue;
    uint64_t due; /* in nanoseconds */
};

static inline double seconds_of(uint64_t nanoseconds)
{
    return (double)nanoseconds / (double)NANOSECONDS_PER_SECOND;
}

static inline bool timer_is_running(const struct timer *timer)
{
    return !list_is_empty(&timer->in_queue);
}

static inline void timer_stop(struct timer *timer)
{
    list_remove(&timer->in_queue);
}

/* Starts it again if it is running. */
static inline void timer_start(struct timer *timer, struct list *queue, uint64_t due)
{
    timer_stop(timer);
    timer->due = due;
    list_append(queue, &timer->in_queue);
}

/* UINT64_MAX if none is running. */
static inline uint64_t timers_next_due(const struct list *queue)
{
    return list_is_empty(queue) ? UINT64_MAX : container_of(queue->next, struct timer, in_queue)->due;
}

/* Stops and returns one that is due, or returns NULL. */
static inline struct timer *timers_take_due(struct list *queue, uint64_t now)
{
    if (timers_next_due(queue) > now)
        return NULL;
    struct timer *timer = container_of(queue->next, struct timer, in_queue);
    timer_stop(timer);
    return timer;
}

#endif
