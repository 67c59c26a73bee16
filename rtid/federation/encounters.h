/* Pairs of an update and a subscription region that have begun or ceased to overlap.
 *
 * A call gathers them while it changes one federate's regions, and settles them when all its changes are in, so that
 * no federate sees a state in between. Settling replays and withdraws logged messages, and has scope checked. */
#ifndef RTID_FEDERATION_ENCOUNTERS_H
#define RTID_FEDERATION_ENCOUNTERS_H

#include "rtid/federation/region.h"

struct encounter {
    struct region *region; /* the one that changed */
    struct version *other; /* of another federate, in the other role */
    struct period during;
};

/* Starts zeroed. */
struct encounters {
    VEC(struct encounter) list;
    bool for_unconstrained_only;
};

/* Gives the region's history in this role a new version, and gathers what that changes. */
void encounters_change(struct encounters *encounters, struct region *region, enum role role, logical_time from,
                       const struct range *ranges);
/* Gathers what differs between the region's versions at two times. */
void encounters_add_step(struct encounters *encounters, struct region *region, enum role role, logical_time before,
                         logical_time after);
/* Gathers everything that any version of the region overlaps. */
void encounters_add_all(struct encounters *encounters, struct region *region, enum role role);

/* Acts on them and frees them. If `only` is given, other objects of the update regions are left alone. */
void encounters_settle(struct encounters *encounters, struct object *only);

#endif
