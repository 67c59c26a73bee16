#include "rtid/ddm/group_layout.h"

#include "rtid/ddm/ddm.h"
#include "rtid/ddm/grid.h"

void groups_of_box(const struct group_layout *layout, const struct range box[MAP_AXES], group_numbers *groups)
{
    const struct group_map *map = layout->map;
    struct range cells[MAP_AXES];
    for (int axis = 0; axis < MAP_AXES; axis++)
        cells[axis] = axis_cells((struct grid_axis){layout->upper_bounds[axis], map->cells[axis]}, box[axis]);
    groups->count = 0;
    for (uint32_t row = cells[NORTHWARD].lower; row < cells[NORTHWARD].upper; row++) {
        const uint32_t *in_row = &map->cell_groups[(size_t)row * map->cells[EASTWARD]];
        for (uint32_t column = cells[EASTWARD].lower; column < cells[EASTWARD].upper; column++)
            if (groups->count == 0 || groups->items[groups->count - 1] != in_row[column])
                vec_push(groups, in_row[column]);
    }
    handle_set_sort(groups);
}

void groups_of_version(const struct ddm *ddm, const struct version *version, group_numbers *groups)
{
    const handle_set *named = &version->history->dimensions;
    struct range box[MAP_AXES];
    for (int axis = 0; axis < MAP_AXES; axis++) {
        uint32_t handle = ddm->layout.dimensions[axis];
        const struct ddm_dimension *dimension = &ddm->dimensions.items[handle - 1];
        if (handle_set_has(named, handle))
            box[axis] = version->ranges[handle_set_position(named, handle)];
        else
            box[axis] = dimension->has_default ? dimension->default_range : (struct range){0, dimension->upper_bound};
    }
    groups_of_box(&ddm->layout, box, groups);
}

bool boxes_share_a_group(const struct group_layout *layout, const struct range a[MAP_AXES],
                         const struct range b[MAP_AXES])
{
    group_numbers of_a = {0}, of_b = {0};
    groups_of_box(layout, a, &of_a);
    groups_of_box(layout, b, &of_b);
    uint32_t i = 0, j = 0;
    while (i < of_a.count && j < of_b.count && of_a.items[i] != of_b.items[j])
        *(of_a.items[i] < of_b.items[j] ? &i : &j) += 1;
    bool shared = i < of_a.count && j < of_b.count;
    vec_free(&of_a);
    vec_free(&of_b);
    return shared;
}
