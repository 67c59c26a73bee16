/* A federate's identity, which its messages and objects keep after it has resigned. */
#ifndef RTID_FEDERATION_PRODUCER_H
#define RTID_FEDERATION_PRODUCER_H

#include "rtid/federation/federation.h"

struct producer {
    uint32_t handle;
    uint32_t rank; /* its place in the order of names, which settles ties between timestamps */
    uint32_t references;
    char *name;
};

struct producer *producer_create(struct federation *federation, uint32_t handle, const char *name);
void producer_release(struct federation *federation, struct producer *producer);

static inline struct producer *producer_retain(struct producer *producer)
{
    producer->references++;
    return producer;
}

#endif
