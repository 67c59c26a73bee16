/* An area of interest: the cells that its sensors cover, and the regions that subscribe to those cells' groups. */
#ifndef LIBRTIC_GROUPS_AREA_H
#define LIBRTIC_GROUPS_AREA_H

#include "librtic/groups/groups.h"

struct area {
    uint32_t id;
    rtic_area_options *options; /* one allocation */
    rtic_time latest;           /* of its timed moves */
    /* Counting, and not looking at the area's rim, is what keeps a group whose other cells are still covered. */
    uint32_t *sensors_on_cell, *cells_of_group;
    uint32_t group_count; /* that have a cell covered */
    /* Private to subscriptions.c. The needed slots come first, and only they can be found by their pieces. */
    struct buffer slots;
    size_t needed_slots;
    uint32_t *slot_of_piece;
};

struct sensor {
    uint32_t id, area;
    rtic_circle range; /* inflated */
};

/* Makes the area's subscriptions follow a change that its counts already show. On failure they are as they were. */
void subscriptions_follow(struct call *call, const struct atlas *atlas, struct area *area,
                          const rtic_area_change *change, rtic_time time);

#endif
