/* What rtid has said that this federate may send in datagrams. Whatever is not known goes by the stream. */
#ifndef LIBRTIC_ROUTES_H
#define LIBRTIC_ROUTES_H

#include "librtic/buffer.h"
#include "proto/ledger.h"

/* Starts zeroed. */
struct routes {
    struct ledger places; /* of each object's set, counting from 1; and 1 for an interaction class */
    struct buffer sets;   /* of attributes, each once: a count, then the handles */
};

struct attribute_set {
    const uint32_t *handles;
    uint32_t count;
};

/* Applies a routeDatagrams callback. */
void routes_change(struct routes *routes, byte_span arguments);
void routes_forget_object(struct routes *routes, uint32_t object);
void routes_free(struct routes *routes);

/* Lasts until the routes change. */
struct attribute_set routes_of_object(const struct routes *routes, uint32_t object);
bool routes_have_interaction(const struct routes *routes, uint32_t interaction_class);

static inline bool attribute_set_has(struct attribute_set set, uint32_t attribute)
{
    for (uint32_t i = 0; i < set.count; i++)
        if (set.handles[i] == attribute)
            return true;
    return false;
}

#endif
