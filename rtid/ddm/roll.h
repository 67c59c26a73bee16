/* A list of versions in which each is at its `slot`, so that it can be taken out in constant time. */
#ifndef RTID_DDM_ROLL_H
#define RTID_DDM_ROLL_H

#include "rtid/ddm/matcher.h"

static inline void roll_add(version_vec *roll, struct version *version)
{
    version->slot = roll->count;
    vec_push(roll, version);
}

/* The last version moves into the gap. */
static inline void roll_remove(version_vec *roll, const struct version *version)
{
    roll->items[roll->count - 1]->slot = version->slot;
    vec_remove_at(roll, version->slot);
}

#endif
