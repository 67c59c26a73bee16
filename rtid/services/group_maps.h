/* The group map of a federation that is being created. */
#ifndef RTID_SERVICES_GROUP_MAPS_H
#define RTID_SERVICES_GROUP_MAPS_H

#include "rtid/services/call.h"

/* Lays the map in `file`, or else `preset`, on the dimensions of `fom`. Both may be NULL. On success, `layout` holds a
 * reference to its map. */
bool read_group_layout(struct call *call, const Hla__FomFile *file, struct group_map *preset, const struct fom *fom,
                       struct group_layout *layout);

#endif
