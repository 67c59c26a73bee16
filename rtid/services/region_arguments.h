/* Reading the regions that a call uses for a class. As in arguments.h, a failure refuses the call. */
#ifndef RTID_SERVICES_REGION_ARGUMENTS_H
#define RTID_SERVICES_REGION_ARGUMENTS_H

#include "rtid/services/arguments.h"

/* A region that is being put to use must be committed, and have only dimensions that are available there. */
enum region_purpose { TO_USE, TO_STOP_USING };

struct region_pairs {
    struct attributes_and_regions *items;
    size_t count;
};

bool read_region_pairs(struct call *call, const struct fom_class *class, const Hla__AttributesAndRegionsList *list,
                       enum region_purpose purpose, struct region_pairs *pairs);

/* The pair's attributes are left to the caller. */
bool read_interaction_regions(struct call *call, const struct fom_class *class, const Hla__HandleSet *set,
                              enum region_purpose purpose, struct attributes_and_regions *pair);

#endif
