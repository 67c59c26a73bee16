/* Small sets of handles, kept sorted. They start zeroed, and are walked and freed as any VEC. */
#ifndef RTID_BASE_HANDLE_SET_H
#define RTID_BASE_HANDLE_SET_H

#include <stdbool.h>

#include "rtid/base/vec.h"

typedef VEC(uint32_t) handle_set;

/* The index at which `handle` is, or would be inserted. */
static inline uint32_t handle_set_position(const handle_set *set, uint32_t handle)
{
    uint32_t low = 0, high = set->count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (set->items[middle] < handle)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static inline bool handle_set_has(const handle_set *set, uint32_t handle)
{
    uint32_t at = handle_set_position(set, handle);
    return at < set->count && set->items[at] == handle;
}

/* Both return whether the set changed. */
bool handle_set_add(handle_set *set, uint32_t handle);
bool handle_set_remove(handle_set *set, uint32_t handle);

void handle_set_add_all(handle_set *set, const handle_set *more);
bool handle_set_equals(const handle_set *a, const handle_set *b);
/* Makes a set of items that were stored in any order, perhaps with repeats. */
void handle_set_sort(handle_set *set);

#endif
