/* Endpoints in ascending order. They are kept in short runs, so that a change shifts only its neighbours. */
#ifndef RTID_DDM_ENDPOINTS_H
#define RTID_DDM_ENDPOINTS_H

#include "rtid/ddm/history.h"

enum { LONGEST_RUN = 64 };

struct endpoint {
    uint32_t at, other_end;
    struct version *version;
};

/* Never empty. */
struct endpoint_run {
    uint32_t count;
    struct endpoint items[LONGEST_RUN];
};

struct run_entry {
    struct endpoint floor; /* after all of the run before, and not after any of this one */
    struct endpoint_run *run;
};

/* Starts zeroed, and holds no memory while it is empty. */
typedef VEC(struct run_entry) endpoint_list;

void endpoints_add(endpoint_list *list, struct endpoint endpoint);
void endpoints_remove(endpoint_list *list, struct endpoint endpoint);

struct endpoint_cursor {
    const endpoint_list *list;
    uint32_t run, index;
};

/* Before the first endpoint that is at `at` or later. */
struct endpoint_cursor endpoints_from(const endpoint_list *list, uint32_t at);

/* Returns NULL once the next endpoint is past `last`. */
static inline const struct endpoint *endpoints_next(struct endpoint_cursor *cursor, uint32_t last)
{
    for (; cursor->run < cursor->list->count; cursor->run++, cursor->index = 0) {
        const struct endpoint_run *run = cursor->list->items[cursor->run].run;
        if (cursor->index < run->count)
            return run->items[cursor->index].at <= last ? &run->items[cursor->index++] : NULL;
    }
    return NULL;
}

#endif
