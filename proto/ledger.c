#include "proto/ledger.h"

#include <stdlib.h>

enum { SMALLEST_CAPACITY = 16 };

static struct ledger_slot *slot_for(const struct ledger *ledger, uint64_t key)
{
    uint64_t mixed = (key ^ key >> 29) * UINT64_C(0x9e3779b97f4a7c15);
    size_t at = (size_t)(mixed >> 32) & (ledger->capacity - 1);
    while (ledger->slots[at].key != 0 && ledger->slots[at].key != key)
        at = (at + 1) & (ledger->capacity - 1);
    return &ledger->slots[at];
}

static bool is_kept(const struct ledger *ledger, const struct ledger_slot *slot)
{
    return slot->key != 0 && slot->value >= ledger->floor;
}

static bool rebuild(struct ledger *ledger)
{
    struct ledger rebuilt = {.capacity = SMALLEST_CAPACITY, .floor = ledger->floor};
    for (size_t i = 0; i < ledger->capacity; i++)
        rebuilt.count += is_kept(ledger, &ledger->slots[i]);
    while (rebuilt.capacity < 2 * rebuilt.count)
        rebuilt.capacity *= 2;
    rebuilt.slots = calloc(rebuilt.capacity, sizeof *rebuilt.slots);
    if (!rebuilt.slots)
        return false;
    for (size_t i = 0; i < ledger->capacity; i++)
        if (is_kept(ledger, &ledger->slots[i]))
            *slot_for(&rebuilt, ledger->slots[i].key) = ledger->slots[i];
    free(ledger->slots);
    *ledger = rebuilt;
    return true;
}

uint64_t ledger_get(const struct ledger *ledger, uint64_t key)
{
    return ledger->count > 0 ? slot_for(ledger, key)->value : 0;
}

bool ledger_put(struct ledger *ledger, uint64_t key, uint64_t value)
{
    if (key == 0)
        return true;
    bool is_new = ledger->count == 0 || slot_for(ledger, key)->key == 0;
    if (is_new && ledger_is_full(ledger) && !rebuild(ledger))
        return false;
    *slot_for(ledger, key) = (struct ledger_slot){key, value};
    ledger->count += is_new;
    return true;
}

void ledger_free(struct ledger *ledger)
{
    free(ledger->slots);
    *ledger = (struct ledger){0};
}
