/* Group maps on the wire: in the create call, and from queryGroupMap, an extension. */
#include "rtid/services/group_maps.h"

static bool refuse_map(struct call *call, enum exception exception, const char *source,
                       const struct text_problem *problem)
{
    char *complaint = group_map_complaint(source, problem);
    set_refusal(call, exception, "%s", complaint);
    free(complaint);
    return false;
}

static bool lay_axis(struct group_layout *layout, enum map_axis axis, const struct fom *fom,
                     struct text_problem *problem)
{
    const struct group_map *map = layout->map;
    const struct fom_dimension *dimension = fom_dimension_named(fom, map->dimensions[axis]);
    if (!dimension)
        return table_fail(problem, map->header_line, "the FOM has no dimension \"%.64s\"", map->dimensions[axis]);
    if (dimension->upper_bound < map->cells[axis])
        return table_fail(problem, map->header_line, "%u %s do not fit in %.48s, whose upper bound is %u",
                          map->cells[axis], axis == EASTWARD ? "columns" : "rows", dimension->name,
                          dimension->upper_bound);
    layout->dimensions[axis] = dimension->handle;
    layout->upper_bounds[axis] = dimension->upper_bound;
    return true;
}

bool read_group_layout(struct call *call, const Hla__FomFile *file, struct group_map *preset, const struct fom *fom,
                       struct group_layout *layout)
{
    struct text_problem problem;
    *layout =
        (struct group_layout){.map = file ? group_map_parse(file->name, file->content.data, file->content.len, &problem)
                                          : group_map_retain(preset)};
    if (!layout->map)
        return !file || refuse_map(call, E_INVALID_ARGUMENT, file->name, &problem);
    if (lay_axis(layout, EASTWARD, fom, &problem) && lay_axis(layout, NORTHWARD, fom, &problem))
        return true;
    /* A preset map is not the caller's mistake, and the caller may know only the standard's exceptions. */
    refuse_map(call, file ? E_INVALID_ARGUMENT : E_RTI_INTERNAL_ERROR, layout->map->source, &problem);
    group_map_release(layout->map);
    return false;
}

static bool query_group_map(struct call *call)
{
    const struct group_layout *layout = &call->federation->ddm.layout;
    const struct group_map *map = layout->map;
    Hla__GroupMap result = HLA__GROUP_MAP__INIT;
    if (!map)
        return reply(call, &result.base);
    result.x_dimension = BOXED_HANDLE(layout->dimensions[EASTWARD]);
    result.y_dimension = BOXED_HANDLE(layout->dimensions[NORTHWARD]);
    result.x_upper_bound = layout->upper_bounds[EASTWARD];
    result.y_upper_bound = layout->upper_bounds[NORTHWARD];
    result.columns = map->cells[EASTWARD];
    result.rows = map->cells[NORTHWARD];
    result.n_cell_groups = (size_t)result.columns * result.rows;
    result.cell_groups = map->cell_groups;
    result.n_group_names = map->names.count;
    result.group_names = map->names.items;
    return reply(call, &result.base);
}

const struct service group_map_services[] = {
    {CALL_QUERY_GROUP_MAP, JOINED, query_group_map},
    {0},
};
