/* The interest management layer (Tadic and Fujimoto, section 5): what a new version of a subscription region, at
 * time T, means for the distribution list of one cell. t1 and t2 are the times of the versions before and after it. */
#ifndef RTID_DDM_INTEREST_H
#define RTID_DDM_INTEREST_H

#include "rtid/ddm/distribution_list.h"

/* Whether the region covers the cell. */
struct coverage {
    bool at_t1, at_t, at_t2;
};

/* `times` runs from T to t2, which is NEVER if there is no later version. */
void interest_add_version(struct distribution_list *list, const void *member, struct coverage coverage,
                          struct period times);
/* The opposite operations, which cancel those above. */
void interest_drop_version(struct distribution_list *list, const void *member, struct coverage coverage,
                           struct period times);

#endif
