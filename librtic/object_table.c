#include "librtic/object_table.h"

#include <stdbool.h>
#include <stdlib.h>

enum { LEAST_CAPACITY = 16 };

static size_t home_of(const struct object_table *table, uint32_t object)
{
    return (size_t)((object * UINT64_C(0x9e3779b97f4a7c15)) >> 32) & (table->capacity - 1);
}

/* The object's slot, or the free one where it belongs. */
static struct object_entry *slot_for(const struct object_table *table, uint32_t object)
{
    size_t at = home_of(table, object);
    while (table->slots[at].object != 0 && table->slots[at].object != object)
        at = (at + 1) & (table->capacity - 1);
    return &table->slots[at];
}

struct object_entry *object_table_find(const struct object_table *table, uint32_t object)
{
    struct object_entry *entry = table->count > 0 ? slot_for(table, object) : NULL;
    return entry && entry->object != 0 ? entry : NULL;
}

static bool grow(struct object_table *table)
{
    struct object_table grown = {.count = table->count,
                                 .capacity = table->capacity ? 2 * table->capacity : LEAST_CAPACITY};
    grown.slots = calloc(grown.capacity, sizeof *grown.slots);
    if (!grown.slots)
        return false;
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slots[i].object != 0)
            *slot_for(&grown, table->slots[i].object) = table->slots[i];
    free(table->slots);
    *table = grown;
    return true;
}

struct object_entry *object_table_open(struct object_table *table, uint32_t object)
{
    if (2 * table->count >= table->capacity && !grow(table))
        return NULL;
    struct object_entry *entry = slot_for(table, object);
    table->count += entry->object == 0;
    entry->object = object;
    return entry;
}

/* Those that follow are put in anew, since the gap would hide them. */
void object_table_remove(struct object_table *table, struct object_entry *entry)
{
    size_t mask = table->capacity - 1;
    *entry = (struct object_entry){0};
    table->count--;
    for (size_t at = (size_t)(entry - table->slots + 1) & mask; table->slots[at].object != 0; at = (at + 1) & mask) {
        struct object_entry moved = table->slots[at];
        table->slots[at] = (struct object_entry){0};
        *slot_for(table, moved.object) = moved;
    }
}
