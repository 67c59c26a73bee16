/* A group map as it lies on one federation's dimensions. */
#ifndef RTID_DDM_GROUP_LAYOUT_H
#define RTID_DDM_GROUP_LAYOUT_H

#include "rtid/ddm/group_map.h"
#include "rtid/ddm/history.h"

struct ddm;

struct group_layout {
    struct group_map *map; /* NULL if there is none, which the functions below do not allow */
    uint32_t dimensions[MAP_AXES], upper_bounds[MAP_AXES];
};

typedef handle_set group_numbers;

/* Replaces `groups` with those that a box on the map's two dimensions touches, in rising order. */
void groups_of_box(const struct group_layout *layout, const struct range box[MAP_AXES], group_numbers *groups);

/* The same for a version of a region, under any scheme. Along a dimension that it does not name, it has the default
 * range or else covers everything. */
void groups_of_version(const struct ddm *ddm, const struct version *version, group_numbers *groups);

bool boxes_share_a_group(const struct group_layout *layout, const struct range a[MAP_AXES],
                         const struct range b[MAP_AXES]);

static inline const char *group_name(const struct group_layout *layout, uint32_t group)
{
    return layout->map->names.items[group];
}

#endif
