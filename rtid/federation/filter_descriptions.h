/* The parts of filters.proto, built in scratch memory. They borrow from the model, so they must be sent before that
 * changes.
 *
 * A description stays true while federates advance: it covers a region's present extent and all its coming ones. */
#ifndef RTID_FEDERATION_FILTER_DESCRIPTIONS_H
#define RTID_FEDERATION_FILTER_DESCRIPTIONS_H

#include "rtid/federation/region.h"

/* The earliest version that the owner has not left behind. */
const struct version *first_open_version(const struct region *region, enum role role);

/* NULL if the federate does not publish the class. */
Hla__ClassFilter *describe_publication(const struct federate *publisher, const struct fom_class *class);
/* NULL if the object is deleted, or the federate has no update region for it. */
Hla__ObjectFilter *describe_object(const struct federate *publisher, const struct object *object);

/* Of a region that is subscribed with. */
Hla__Interest *describe_agent(const struct region *region);
Hla__RegionFilter *describe_for_agents(const struct region *region);

/* Is called for each subscription that the update region meets. */
typedef void meeting_handler(void *context, const struct region *updates, const struct region *subscription);
Hla__RegionFilter *describe_intersections(const struct region *region, meeting_handler *on_meeting, void *context);

#endif
