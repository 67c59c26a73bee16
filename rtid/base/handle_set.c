#include "rtid/base/handle_set.h"

#include <string.h>

bool handle_set_add(handle_set *set, uint32_t handle)
{
    uint32_t at = handle_set_position(set, handle);
    if (at < set->count && set->items[at] == handle)
        return false;
    vec_push(set, handle);
    memmove(set->items + at + 1, set->items + at, (set->count - 1 - at) * sizeof handle);
    set->items[at] = handle;
    return true;
}

bool handle_set_remove(handle_set *set, uint32_t handle)
{
    uint32_t at = handle_set_position(set, handle);
    if (at == set->count || set->items[at] != handle)
        return false;
    set->count--;
    memmove(set->items + at, set->items + at + 1, (set->count - at) * sizeof handle);
    return true;
}

void handle_set_add_all(handle_set *set, const handle_set *more)
{
    uint32_t missing = 0;
    vec_for_each (handle, more)
        missing += !handle_set_has(set, *handle);
    if (missing == 0)
        return;
    vec_reserve(set, (size_t)set->count + missing);
    /* Merging from the back moves each item once. */
    uint32_t own = set->count, other = more->count, to = own + missing;
    set->count = to;
    while (other > 0) {
        if (own > 0 && set->items[own - 1] >= more->items[other - 1]) {
            other -= set->items[own - 1] == more->items[other - 1];
            set->items[--to] = set->items[--own];
        } else {
            set->items[--to] = more->items[--other];
        }
    }
}

bool handle_set_equals(const handle_set *a, const handle_set *b)
{
    return a->count == b->count && (a->count == 0 || memcmp(a->items, b->items, a->count * sizeof *a->items) == 0);
}

static int ascending(const void *a, const void *b)
{
    uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

void handle_set_sort(handle_set *set)
{
    if (set->count < 2)
        return;
    qsort(set->items, set->count, sizeof *set->items, ascending);
    uint32_t kept = 1;
    for (uint32_t i = 1; i < set->count; i++)
        if (set->items[i] != set->items[kept - 1])
            set->items[kept++] = set->items[i];
    set->count = kept;
}
