/* Who wants a message, and which of its values, going by the subscriptions and regions as they now stand. */
#ifndef RTID_FEDERATION_AUDIENCE_H
#define RTID_FEDERATION_AUDIENCE_H

#include "rtid/federation/message.h"

struct listener {
    struct federate *federate;
    const struct fom_class *class; /* at which it knows or would discover the object, or receives the interaction */
    bool knows_object;
    uint32_t wanted_count; /* of an update's values; 1 for an interaction or a removal */
    bool *wanted;
};

/* Fills the federation's `audience`, with each federate at most once. If `only` is given, looks at no other. */
void audience_find(struct federation *federation, const struct message *message, struct federate *only);

static inline void audience_drop_uninterested(struct federation *federation)
{
    uint32_t kept = 0;
    vec_for_each (listener, &federation->audience)
        if (listener->wanted_count > 0)
            federation->audience.items[kept++] = *listener;
    federation->audience.count = kept;
}

const struct rendition *listener_rendition(const struct listener *listener, struct message *message,
                                           enum order_type received_order);

#endif
