/* Turning a federate's call into messages. The call has been checked: the federate may send all this. */
#ifndef RTID_FEDERATION_SENDING_H
#define RTID_FEDERATION_SENDING_H

#include "rtid/federation/region.h"

struct dispatch {
    byte_span values, tag;
    uint32_t value_count;
    const uint32_t *handles; /* of the values, in their order */
    bool timed;
    bool settles; /* see struct message */
    logical_time time;
    uint32_t serial; /* for its retraction handle; no retractable message of the sender has it */
};

/* Whether something whose preferred order is `order` goes out in timestamp order. */
static inline bool goes_in_timestamp_order(const struct federate *sender, const struct dispatch *dispatch,
                                           enum order_type order)
{
    return dispatch->timed && order == ORDER_TIMESTAMP && sender->clock.regulating;
}

void send_update(struct federate *sender, struct object *object, const struct dispatch *dispatch);
void send_interaction(struct federate *sender, const struct publication *publication, struct region *const *regions,
                      uint32_t region_count, const struct dispatch *dispatch);
void send_directed(struct federate *sender, const struct publication *manner, struct object *target,
                   const struct dispatch *dispatch);
void send_removal(struct federate *sender, struct object *object, const struct dispatch *dispatch);

#endif
