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

/* The index of `handle`, or UINT32_MAX. A set often ends in consecutive handles, as a class does in its own members. */
static inline uint32_t handle_set_find(const handle_set *set, uint32_t handle)
{
    if (set->count == 0)
        return UINT32_MAX;
    uint32_t last = set->count - 1, at = last - (set->items[last] - handle);
    if (at <= last && set->items[at] == handle)
        return at;
    at = handle_set_position(set, handle);
    return at <= last && set->items[at] == handle ? at : UINT32_MAX;
}

static inline bool handle_set_has(const handle_set *set, uint32_t handle)
{
    return handle_set_find(set, handle) != UINT32_MAX;
}

/* Both return whether the set changed. */
bool handle_set_add(handle_set *set, uint32_t handle);
bool handle_set_remove(handle_set *set, uint32_t handle);

void handle_set_add_all(handle_set *set, const handle_set *more);
bool handle_set_equals(const handle_set *a, const handle_set *b);
/* Makes a set of items that were stored in any order, perhaps with repeats. */
void handle_set_sort(handle_set *set);

#endif
