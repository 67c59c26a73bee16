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

/* Takes those of its fields that come next. */
static inline void urgency_take(struct urgency *urgency, struct field_reader *reader)
{
    uint32_t causal;
    urgency->prioritized |= number_field_take(reader, DELIVERY_PRIORITY, &urgency->priority);
    number_field_take(reader, DELIVERY_DEADLINE, &urgency->deadline);
    number_field_take(reader, DELIVERY_WAITED, &urgency->waited);
    if (number_field_take(reader, DELIVERY_CAUSAL_ORDER, &causal))
        urgency->causal = causal != 0;
}

/* These two go around the callback of a message that is prioritized. */
void urgency_begin(rtic_connection *connection);
void urgency_end(rtic_connection *connection, const struct urgency *urgency);

#endif
