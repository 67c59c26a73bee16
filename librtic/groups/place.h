/* An update region that follows an entity from group to group. */
#ifndef LIBRTIC_GROUPS_PLACE_H
#define LIBRTIC_GROUPS_PLACE_H

#include <rtic/logical_time.h>

struct place {
    rtic_region region;
    uint32_t group;
    rtic_time latest; /* of its timed moves */
};

#endif
