/* Requests for updates, passed on to the owners of the attributes. */
#ifndef RTID_FEDERATION_REQUESTS_H
#define RTID_FEDERATION_REQUESTS_H

#include "rtid/federation/object.h"

void request_object_update(struct federate *requester, const struct object *object, const handle_set *attributes,
                           byte_span tag);
/* Covers subclasses too. */
void request_class_update(struct federate *requester, const struct fom_class *class, const handle_set *attributes,
                          byte_span tag);
/* Only of the attributes whose update regions overlap the regions paired with them, or that have none. */
void request_region_update(struct federate *requester, const struct fom_class *class,
                           const struct attributes_and_regions *pairs, size_t count, byte_span tag);

#endif
