#include "rtid/ddm/shelf.h"

#include <string.h>

enum { SMALLEST_TABLE = 16, BUCKETS_PER_ENTRY = 2 };

struct entry {
    struct version *version; /* NULL if the entry is free */
    uint64_t key;
    uint32_t next, previous; /* in its bucket; `next` also links the free entries */
    struct range box[];
};

static struct entry *entry_at(const struct shelf *shelf, uint32_t number)
{
    return (struct entry *)(void *)(shelf->entries + (size_t)(number - 1) * shelf->entry_size);
}

static uint32_t *bucket_of(const struct shelf *shelf, uint64_t key)
{
    return &shelf->buckets[key & (shelf->bucket_count - 1)];
}

static uint32_t cell_along(const struct cell_shape *shape, uint32_t axis, uint32_t coordinate)
{
    return (uint32_t)((uint64_t)coordinate >> shape->bits[axis]);
}

/* The key of the first cell in a row along the first axis. */
static uint64_t row_key(const uint32_t *cell, uint32_t axis_count)
{
    uint64_t key = 0;
    for (uint32_t axis = 1; axis < axis_count; axis++) {
        key = (key + cell[axis] + 1) * UINT64_C(0x9e3779b97f4a7c15);
        key ^= key >> 32;
    }
    return key;
}

uint64_t cell_key_of(const struct cell_shape *shape, uint32_t axis_count, const struct range *box)
{
    uint32_t cell[SHELF_AXES] = {0};
    for (uint32_t axis = 0; axis < axis_count; axis++)
        cell[axis] = cell_along(shape, axis, box[axis].lower);
    return row_key(cell, axis_count) + cell[0];
}

struct shelf *shelf_create(uint32_t axis_count, struct cell_shape shape)
{
    struct shelf *shelf = allocate(sizeof *shelf);
    *shelf = (struct shelf){.shape = shape,
                            .axis_count = axis_count,
                            .entry_size = (uint32_t)(sizeof(struct entry) + axis_count * sizeof(struct range))};
    return shelf;
}

void shelf_destroy(struct shelf *shelf)
{
    free(shelf->buckets);
    free(shelf->entries);
    free(shelf);
}

static void link_entry(struct shelf *shelf, uint32_t number)
{
    struct entry *entry = entry_at(shelf, number);
    uint32_t *bucket = bucket_of(shelf, entry->key);
    entry->previous = 0;
    entry->next = *bucket;
    if (entry->next)
        entry_at(shelf, entry->next)->previous = number;
    *bucket = number;
}

/* Every entry is in use. */
static void grow(struct shelf *shelf)
{
    shelf->entry_capacity = shelf->entry_capacity ? shelf->entry_capacity * 2 : SMALLEST_TABLE;
    shelf->entries = reallocate(shelf->entries, shelf->entry_capacity, shelf->entry_size);
    shelf->bucket_count = shelf->entry_capacity * BUCKETS_PER_ENTRY;
    free(shelf->buckets);
    shelf->buckets = allocate_zeroed(shelf->bucket_count, sizeof *shelf->buckets);
    for (uint32_t number = 1; number <= shelf->entries_used; number++)
        link_entry(shelf, number);
}

static uint32_t take_entry(struct shelf *shelf)
{
    uint32_t number = shelf->first_free;
    if (number) {
        shelf->first_free = entry_at(shelf, number)->next;
        return number;
    }
    if (shelf->entries_used == shelf->entry_capacity)
        grow(shelf);
    return ++shelf->entries_used;
}

void shelf_add(struct shelf *shelf, struct version *version)
{
    version->slot = take_entry(shelf);
    struct entry *entry = entry_at(shelf, version->slot);
    entry->version = version;
    entry->key = cell_key_of(&shelf->shape, shelf->axis_count, version->box);
    for (uint32_t axis = 0; axis < shelf->axis_count; axis++) {
        struct range range = entry->box[axis] = version->box[axis];
        if (range.upper - range.lower > shelf->longest[axis])
            shelf->longest[axis] = range.upper - range.lower;
    }
    link_entry(shelf, version->slot);
    shelf->count++;
}

void shelf_remove(struct shelf *shelf, const struct version *version)
{
    struct entry *entry = entry_at(shelf, version->slot);
    *(entry->previous ? &entry_at(shelf, entry->previous)->next : bucket_of(shelf, entry->key)) = entry->next;
    if (entry->next)
        entry_at(shelf, entry->next)->previous = entry->previous;
    entry->version = NULL;
    entry->next = shelf->first_free;
    shelf->first_free = version->slot;
    shelf->count--;
}

static void search_every_entry(const struct shelf *shelf, const struct range *box, version_vec *found)
{
    for (uint32_t number = 1; number <= shelf->entries_used; number++) {
        const struct entry *entry = entry_at(shelf, number);
        if (entry->version && (!box || boxes_overlap(entry->box, box, shelf->axis_count)))
            vec_push(found, entry->version);
    }
}

void shelf_list(const struct shelf *shelf, version_vec *found)
{
    search_every_entry(shelf, NULL, found);
}

static void search_cell(const struct shelf *shelf, uint64_t key, const struct range *box, version_vec *found,
                        struct search_cost *cost)
{
    for (uint32_t number = *bucket_of(shelf, key); number; cost->boxes++) {
        const struct entry *entry = entry_at(shelf, number);
        if (entry->key == key && boxes_overlap(entry->box, box, shelf->axis_count))
            vec_push(found, entry->version);
        number = entry->next;
    }
}

/* Steps along every axis but the first. Returns false after the last row. */
static bool next_row(uint32_t *cell, const uint32_t *first, const uint32_t *last, uint32_t axis_count)
{
    for (uint32_t axis = 1; axis < axis_count; axis++) {
        if (cell[axis]++ < last[axis])
            return true;
        cell[axis] = first[axis];
    }
    return false;
}

void shelf_search(const struct shelf *shelf, const struct range *box, version_vec *found, struct search_cost *cost)
{
    uint32_t first[SHELF_AXES] = {0}, last[SHELF_AXES] = {0}, cell[SHELF_AXES];
    uint64_t cell_count = 1;
    for (uint32_t axis = 0; axis < shelf->axis_count && cell_count < shelf->entries_used; axis++) {
        uint32_t reach = shelf->longest[axis] - 1;
        first[axis] = cell_along(&shelf->shape, axis, box[axis].lower > reach ? box[axis].lower - reach : 0);
        last[axis] = cell_along(&shelf->shape, axis, box[axis].upper - 1);
        cell_count *= last[axis] - first[axis] + 1;
    }
    if (cell_count >= shelf->entries_used) {
        cost->boxes += shelf->entries_used;
        search_every_entry(shelf, box, found);
        return;
    }
    cost->cells += cell_count;
    memcpy(cell, first, sizeof cell);
    do {
        uint64_t row = row_key(cell, shelf->axis_count);
        for (uint64_t along = first[0]; along <= last[0]; along++)
            search_cell(shelf, row + along, box, found, cost);
    } while (next_row(cell, first, last, shelf->axis_count));
}
