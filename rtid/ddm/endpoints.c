#include "rtid/ddm/endpoints.h"

#include <string.h>

enum { HALF_RUN = LONGEST_RUN / 2 };

/* Breaking ties lets an endpoint be found quickly even if thousands are at one place. */
static bool precedes(struct endpoint a, struct endpoint b)
{
    return a.at != b.at ? a.at < b.at : (uintptr_t)a.version < (uintptr_t)b.version;
}

static uint32_t run_for(const endpoint_list *list, struct endpoint endpoint)
{
    uint32_t low = 0, high = list->count;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (precedes(endpoint, list->items[middle].floor))
            high = middle;
        else
            low = middle;
    }
    return low;
}

static uint32_t index_in(const struct endpoint_run *run, struct endpoint endpoint)
{
    uint32_t low = 0, high = run->count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (precedes(run->items[middle], endpoint))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void add_run(endpoint_list *list, uint32_t at, const struct endpoint *items, uint32_t count)
{
    struct endpoint_run *run = allocate(sizeof *run);
    run->count = count;
    memcpy(run->items, items, count * sizeof *items);
    vec_reserve(list, (size_t)list->count + 1);
    memmove(&list->items[at + 1], &list->items[at], (list->count++ - at) * sizeof *list->items);
    list->items[at] = (struct run_entry){items[0], run};
}

static void remove_run(endpoint_list *list, uint32_t at)
{
    free(list->items[at].run);
    memmove(&list->items[at], &list->items[at + 1], (--list->count - at) * sizeof *list->items);
    if (list->count == 0)
        vec_free(list);
}

void endpoints_add(endpoint_list *list, struct endpoint endpoint)
{
    if (list->count == 0) {
        add_run(list, 0, &endpoint, 1);
        return;
    }
    uint32_t at = run_for(list, endpoint);
    struct endpoint_run *run = list->items[at].run;
    uint32_t index = index_in(run, endpoint);
    memmove(&run->items[index + 1], &run->items[index], (run->count++ - index) * sizeof endpoint);
    run->items[index] = endpoint;
    if (run->count == LONGEST_RUN) {
        run->count = HALF_RUN;
        add_run(list, at + 1, &run->items[HALF_RUN], HALF_RUN);
    }
}

void endpoints_remove(endpoint_list *list, struct endpoint endpoint)
{
    uint32_t at = run_for(list, endpoint);
    struct endpoint_run *run = list->items[at].run, *before = at > 0 ? list->items[at - 1].run : NULL;
    uint32_t index = index_in(run, endpoint);
    memmove(&run->items[index], &run->items[index + 1], (--run->count - index) * sizeof endpoint);
    if (before && before->count + run->count <= HALF_RUN) {
        memcpy(&before->items[before->count], run->items, run->count * sizeof endpoint);
        before->count += run->count;
        run->count = 0;
    }
    if (run->count == 0)
        remove_run(list, at);
}

struct endpoint_cursor endpoints_from(const endpoint_list *list, uint32_t at)
{
    struct endpoint first = {.at = at};
    uint32_t run = run_for(list, first);
    return (struct endpoint_cursor){list, run, list->count > 0 ? index_in(list->items[run].run, first) : 0};
}
