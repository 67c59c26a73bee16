/* How urgent rtid says a message is, and whether its deadline was met. */
#ifndef LIBRTIC_URGENCY_H
#define LIBRTIC_URGENCY_H

#include "librtic/connection.h"
#include "proto/layouts.h"

struct urgency {
    uint32_t priority;
    uint32_t deadline, waited; /* in microseconds; 0 for no deadline */
    bool prioritized, causal;
};

/* Passes over fields that are not its own. */
static inline void urgency_take(struct urgency *urgency, struct field field)
{
    if (field.number == DELIVERY_PRIORITY) {
        urgency->priority = field.value;
        urgency->prioritized = true;
    } else if (field.number == DELIVERY_DEADLINE) {
        urgency->deadline = field.value;
    } else if (field.number == DELIVERY_WAITED) {
        urgency->waited = field.value;
    } else if (field.number == DELIVERY_CAUSAL_ORDER) {
        urgency->causal = field.value != 0;
    }
}

/* These two go around the callback of a message that is prioritized. */
void urgency_begin(rtic_connection *connection);
void urgency_end(rtic_connection *connection, const struct urgency *urgency);

#endif
