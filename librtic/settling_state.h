/* What settling.c and settling_rules.c share. */
#ifndef LIBRTIC_SETTLING_STATE_H
#define LIBRTIC_SETTLING_STATE_H

#include <sys/queue.h>

#include "librtic/object_table.h"
#include "librtic/settling.h"

/* It exists only from an update until its time-out, so an object at rest costs one entry in the table. */
struct unsettled_value {
    TAILQ_ENTRY(unsettled_value) in_queue;
    struct timer_queue *queue;
    struct unsettled_value *next; /* of its object */
    uint32_t object, attribute;
    uint64_t update; /* the values of one update lie side by side in a queue, and settle together */
    double due;
    size_t size, tag_size, capacity;
    uint8_t bytes[]; /* the value, then the update's tag */
};

struct timer_queue {
    struct timer_queue *next;
    double timeout;
    TAILQ_HEAD(value_list, unsettled_value) values;
};

struct rule {
    struct rule *next;
    uint32_t object_class, attribute; /* 0 stands for every attribute */
    struct timer_queue *queue;
};

struct settling {
    struct rule *rules;
    struct timer_queue *queues;
    struct object_table objects;
    uint64_t updates;
    struct buffer batch; /* room for the rtic_attribute_values of the largest update */
};

/* NULL if the attribute does not settle. */
struct timer_queue *settling_queue_for(const struct settling *settling, uint32_t object_class, uint32_t attribute);

#endif
