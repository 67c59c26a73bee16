/* Who wants a message, and which of its values, going by the subscriptions and regions as they now stand. */
#ifndef RTID_FEDERATION_AUDIENCE_H
#define RTID_FEDERATION_AUDIENCE_H

#include "rtid/federation/message.h"

struct listener {
    struct federate *federate;
    const struct fom_class *class; /* at which it knows or would discover the object, or receives the interaction */
    bool knows_object;
    bool takes_whole;      /* every value, at the message's own class, and no conveyed regions */
    uint32_t wanted_count; /* of an update's values; 1 for an interaction or a removal */
    bool *wanted;
};

/* Fills the federation's `audience`, with each federate at most once. If `only` is given, looks at no other. */
void audience_find(struct federation *federation, const struct message *message, struct federate *only);

/* Precedes anything that may change who wants what. */
static inline void audience_forget(struct federation *federation)
{
    federation->last_search.stands = false;
}

static inline void audience_drop_uninterested(struct federation *federation)
{
    uint32_t kept = 0;
    vec_for_each (listener, &federation->audience)
        if (listener->wanted_count > 0)
            federation->audience.items[kept++] = *listener;
    federation->audience.count = kept;
}

const struct rendition *listener_render_part(const struct listener *listener, struct message *message,
                                             enum order_type received_order);

static inline const struct rendition *listener_rendition(const struct listener *listener, struct message *message,
                                                         enum order_type received_order)
{
    if (!listener->takes_whole)
        return listener_render_part(listener, message, received_order);
    if (message->whole && message->whole->received_order == received_order)
        return message->whole;
    return message_render_whole(listener->federate->federation, message, received_order);
}

#endif
