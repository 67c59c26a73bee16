/* A space is a set of dimensions that regions tie together, with a matcher of its own. Regions in different spaces
 * have no dimension to compare, and so never overlap. Private to this folder. */
#ifndef RTID_DDM_SPACE_H
#define RTID_DDM_SPACE_H

#include "rtid/ddm/ddm.h"

struct space {
    handle_set axes; /* the dimensions that its regions name */
    uint32_t *upper_bounds;
    struct matcher_setup setup;
    struct matcher *matcher;
    struct list histories;
};

/* Both do nothing for a version whose history is in no space. */
void space_insert(struct version *version);
void space_erase(struct version *version);

#endif
