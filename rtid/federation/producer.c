#include "rtid/federation/producer.h"

#include <string.h>

static void put(struct federation *federation, uint32_t rank, struct producer *producer)
{
    federation->producers.items[rank] = producer;
    producer->rank = rank;
}

struct producer *producer_create(struct federation *federation, uint32_t handle, const char *name)
{
    struct producer *producer = allocate(sizeof *producer);
    *producer = (struct producer){.handle = handle, .references = 1, .name = copy_text(name)};
    uint32_t rank = federation->producers.count;
    vec_push(&federation->producers, producer);
    for (; rank > 0 && strcmp(federation->producers.items[rank - 1]->name, name) > 0; rank--)
        put(federation, rank, federation->producers.items[rank - 1]);
    put(federation, rank, producer);
    return producer;
}

void producer_release(struct federation *federation, struct producer *producer)
{
    if (--producer->references > 0)
        return;
    federation->producers.count--;
    for (uint32_t rank = producer->rank; rank < federation->producers.count; rank++)
        put(federation, rank, federation->producers.items[rank + 1]);
    free(producer->name);
    free(producer);
}
