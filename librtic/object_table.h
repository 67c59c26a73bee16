/* The objects that a federate updates, by handle. Starts zeroed. Entries move when one is added or removed. */
#ifndef LIBRTIC_OBJECT_TABLE_H
#define LIBRTIC_OBJECT_TABLE_H

#include <stddef.h>
#include <stdint.h>

struct object_entry {
    uint32_t object; /* 0 in a free slot */
    uint32_t object_class;
    struct unsettled_value *values; /* a list; see settling.c */
};

struct object_table {
    struct object_entry *slots;
    size_t count, capacity;
};

/* NULL if there is none. */
struct object_entry *object_table_find(const struct object_table *table, uint32_t object);
/* Finds or adds it. NULL when out of memory. */
struct object_entry *object_table_open(struct object_table *table, uint32_t object);
void object_table_remove(struct object_table *table, struct object_entry *entry);

#endif
