/* The distribution list of one cell, with a version for every logical time (Tadic and Fujimoto, "Synchronized Data
 * Distribution Management in Distributed Simulations", section 6).
 *
 * Add and Delete may come in any order of time. The two cancel when they agree in member and time, and one that
 * repeats its predecessor is kept, without effect, in case its opposite comes in between. */
#ifndef RTID_DDM_DISTRIBUTION_LIST_H
#define RTID_DDM_DISTRIBUTION_LIST_H

#include "rtid/ddm/history.h"

enum list_operation { LIST_DELETE = -1, LIST_NO_ACTION = 0, LIST_ADD = 1 };

struct list_record {
    const void *member;
    logical_time time;
    int balance; /* Adds less Deletes; never 0 */
};

/* Starts zeroed. */
struct distribution_list {
    VEC(struct list_record) records; /* sorted by member, then by time */
};

void distribution_list_apply(struct distribution_list *list, enum list_operation operation, const void *member,
                             logical_time time);

/* Returns the next member that is on the list at some time `during`, or NULL. `*cursor` starts at 0. */
const void *distribution_list_next(const struct distribution_list *list, struct period during, uint32_t *cursor);

#endif
