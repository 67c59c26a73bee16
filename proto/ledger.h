/* A number for each object and attribute. Nothing is removed one by one: a number below the floor is of no more
 * interest, and is left behind when the table next fills up. Starts zeroed. */
#ifndef PROTO_LEDGER_H
#define PROTO_LEDGER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { WHOLE_OBJECT = 0 };

struct ledger_slot {
    uint64_t key; /* 0 in a free slot */
    uint64_t value;
};

struct ledger {
    struct ledger_slot *slots;
    size_t count, capacity;
    uint64_t floor;
};

static inline uint64_t ledger_key(uint32_t object, uint32_t attribute)
{
    return (uint64_t)object << 32 | attribute;
}

static inline bool ledger_is_full(const struct ledger *ledger)
{
    return ledger->count >= ledger->capacity - ledger->capacity / 4;
}

/* 0 if there is none. */
uint64_t ledger_get(const struct ledger *ledger, uint64_t key);
/* Fails only for a new key, when out of memory. The key 0 is ignored. */
bool ledger_put(struct ledger *ledger, uint64_t key, uint64_t value);
void ledger_free(struct ledger *ledger);

#endif
