#include "librtic/groups/groups.h"

#include <math.h>
#include <stdlib.h>

#include "librtic/groups/area.h"
#include "librtic/groups/place.h"
#include "librtic/logical_time.h"

/* ---- Shared steps ---- */

rtic_connection *turn_begin(rtic_connection *connection)
{
    while (connection && connection->groups_in_use)
        monitor_await_exchange(connection->session.monitor, NO_DEADLINE);
    if (connection)
        connection->groups_in_use = true;
    return connection;
}

void turn_end(rtic_connection *const *connection)
{
    if (!*connection)
        return;
    (*connection)->groups_in_use = false;
    if ((*connection)->session.monitor)
        pthread_cond_broadcast(&(*connection)->session.monitor->exchanged);
}

struct groups *call_groups(struct call *call)
{
    if (call_ok(call) && !call->connection->member.has_groups)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "%scall rtic_set_map_corners() first",
                  call->connection->member.groups_ended ? "a restore has ended the areas, sensors and places; " : "");
    return call_ok(call) ? call->connection->groups : NULL;
}

bool call_point(struct call *call, rtic_point point, const char *what)
{
    if (!isfinite(point.x) || !isfinite(point.y))
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "%s must be finite, not (%g, %g)", what, point.x, point.y);
    return call_ok(call);
}

bool call_circle(struct call *call, rtic_circle circle, const char *what)
{
    if (isnan(circle.radius) || circle.radius < 0)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "a radius must be 0 or more, not %g", circle.radius);
    return call_point(call, circle.center, what);
}

rtic_time call_change_time(struct call *call, rtic_time time, rtic_time latest)
{
    if (time.type != RTIC_NO_TIME)
        time = call_future_time(call, time);
    if (!call_ok(call) || latest.type == RTIC_NO_TIME)
        return time;
    rtic_time from = time.type == RTIC_NO_TIME ? call->connection->member.time : time;
    if (rtic_time_compare(from, latest) < 0)
        call_fail(call, RTIC_E_INVALID_LOGICAL_TIME, "a move at %s cannot follow the one at %s", TIME_TEXT(from),
                  TIME_TEXT(latest));
    return time;
}

rtic_region call_new_region(struct call *call, const struct atlas *atlas, struct piece piece, rtic_time time)
{
    const rtic_dimension dimensions[] = {atlas->map->x.dimension, atlas->map->y.dimension};
    struct extent extent = atlas_extent(atlas, piece);
    rtic_region_change change = {.ranges = extent.ranges, .range_count = 2};
    if (call_ok(call))
        call->status = rtic_create_region(call->connection, dimensions, 2, &change.region);
    if (call_ok(call))
        call->status = rtic_modify_regions(call->connection, &change, 1, time);
    return change.region;
}

static int by_id(const void *a, const void *b)
{
    uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

void *call_find(struct call *call, const struct registry *registry, uint32_t id, const char *what)
{
    const struct buffer *items = &registry->items;
    void *item =
        items->size ? bsearch(&id, items->data, items->size / registry->item_size, registry->item_size, by_id) : NULL;
    if (!item)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "this federate has no %s %u", what, id);
    return call_ok(call) ? item : NULL;
}

void registry_add(struct registry *registry, const void *item)
{
    buffer_append(&registry->items, span_of(item, registry->item_size));
}

void registry_remove(struct registry *registry, void *item)
{
    registry->items.size -= registry->item_size;
    memmove(item, (uint8_t *)item + registry->item_size,
            registry->items.size - (size_t)((uint8_t *)item - registry->items.data));
}

/* ---- The map ---- */

static bool is_sound(const Hla__GroupMap *map)
{
    bool sound = map->rows > 0 && map->n_cell_groups == (uint64_t)map->columns * map->rows &&
                 map->columns <= map->x_upper_bound && map->rows <= map->y_upper_bound;
    for (size_t i = 0; sound && i < map->n_cell_groups; i++)
        sound = map->cell_groups[i] < map->n_group_names;
    return sound;
}

/* In one allocation: the head, the names' addresses, the cells and the names. */
static rtic_group_map *copy_map(const Hla__GroupMap *result)
{
    size_t cells_size = result->n_cell_groups * sizeof(uint32_t), size = sizeof(rtic_group_map) + cells_size;
    for (size_t i = 0; i < result->n_group_names; i++)
        size += sizeof(char *) + strlen(result->group_names[i]) + 1;
    rtic_group_map *map = malloc(size);
    if (!map)
        return NULL;
    const char **names = (const char **)(map + 1);
    uint32_t *cells = memcpy((void *)(names + result->n_group_names), result->cell_groups, cells_size);
    char *room = (char *)cells + cells_size;
    for (size_t i = 0; i < result->n_group_names; i++)
        names[i] = keep_text(&room, result->group_names[i]);
    *map = (rtic_group_map){.x = {{unbox_handle(result->x_dimension)}, 0, result->x_upper_bound},
                            .y = {{unbox_handle(result->y_dimension)}, 0, result->y_upper_bound},
                            .columns = result->columns,
                            .rows = result->rows,
                            .group_count = (uint32_t)result->n_group_names,
                            .cell_groups = cells,
                            .group_names = names};
    return map;
}

static rtic_group_map *call_map(struct call *call)
{
    const Hla__GroupMap *result = call_result(call, NULL);
    if (result && result->columns == 0)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "the federation was created without a group map");
    else if (result && !is_sound(result))
        call_reject_result(call);
    rtic_group_map *map = result && call_ok(call) ? copy_map(result) : NULL;
    call_has_room(call, map);
    return map;
}

rtic_status rtic_query_group_map(rtic_connection *connection, rtic_group_map **map)
{
    struct call call = call_begin(connection, CALL_QUERY_GROUP_MAP);
    call_require(&call, (const void *)map, "map");
    if (map)
        *map = call_map(&call);
    return call.status;
}

void groups_free(struct groups *groups)
{
    if (!groups)
        return;
    areas_free(groups);
    buffer_free(&groups->places.items);
    atlas_free(&groups->atlas);
    free(groups->working_set);
    free(groups->mailboxes);
    free(groups->is_target);
    free(groups);
}

/* Takes over `map`. */
static struct groups *groups_create(rtic_group_map *map, rtic_point south_west, rtic_point north_east)
{
    struct groups *groups = malloc(sizeof *groups);
    if (!groups) {
        free(map);
        return NULL;
    }
    *groups = (struct groups){.working_set = calloc(map->group_count, sizeof *groups->working_set),
                              .areas.item_size = sizeof(struct area),
                              .sensors.item_size = sizeof(struct sensor),
                              .places.item_size = sizeof(struct place),
                              .mailboxes = calloc(map->group_count, sizeof *groups->mailboxes),
                              .is_target = calloc(map->group_count, sizeof *groups->is_target)};
    if (atlas_init(&groups->atlas, map, south_west, north_east) && groups->working_set && groups->mailboxes &&
        groups->is_target)
        return groups;
    groups_free(groups);
    return NULL;
}

rtic_status rtic_set_map_corners(rtic_connection *connection, rtic_point south_west, rtic_point north_east)
{
    TAKE_TURN(connection, CALL_QUERY_GROUP_MAP);
    rtic_point size = {north_east.x - south_west.x, north_east.y - south_west.y};
    if (call_point(&call, size, "the map's size") && (size.x <= 0 || size.y <= 0))
        call_fail(&call, RTIC_E_INVALID_ARGUMENT, "(%g, %g) is not north-east of (%g, %g)", north_east.x, north_east.y,
                  south_west.x, south_west.y);
    if (call_ok(&call) && connection->member.has_groups)
        call_fail(&call, RTIC_E_INVALID_ARGUMENT, "the map's corners have been set already");
    rtic_group_map *map = call_map(&call);
    if (!map)
        return call.status;
    /* A handle from before a restore must not come to mean something else. */
    uint32_t last_id = connection->member.groups_ended && connection->groups ? connection->groups->last_id : 0;
    groups_free(connection->groups);
    connection->groups = groups_create(map, south_west, north_east);
    if (connection->groups)
        connection->groups->last_id = last_id;
    connection->member.has_groups = call_has_room(&call, connection->groups);
    return call.status;
}

rtic_status rtic_get_cell(rtic_connection *connection, rtic_point point, rtic_cell *cell)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_QUERY_GROUP_MAP);
    const struct groups *groups = call_groups(&call);
    if (groups && call_point(&call, point, "the point") && call_require(&call, cell, "cell"))
        *cell = atlas_cell(&groups->atlas, point);
    return call.status;
}

rtic_status rtic_get_cell_ranges(rtic_connection *connection, rtic_cell south_west, rtic_cell north_east, rtic_range *x,
                                 rtic_range *y)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_QUERY_GROUP_MAP);
    const struct groups *groups = call_groups(&call);
    if (!groups || !call_require(&call, x, "x") || !call_require(&call, y, "y"))
        return call.status;
    const rtic_group_map *map = groups->atlas.map;
    if (north_east.column >= map->columns || north_east.row >= map->rows)
        call_fail(&call, RTIC_E_INVALID_ARGUMENT, "a map of %u by %u cells has no cell (%u, %u)", map->columns,
                  map->rows, north_east.column, north_east.row);
    if (south_west.column > north_east.column || south_west.row > north_east.row)
        call_fail(&call, RTIC_E_INVALID_ARGUMENT, "cell (%u, %u) is not north-east of cell (%u, %u)", north_east.column,
                  north_east.row, south_west.column, south_west.row);
    if (!call_ok(&call))
        return call.status;
    struct piece cells = {.columns = {south_west.column, north_east.column + 1},
                          .rows = {south_west.row, north_east.row + 1}};
    struct extent extent = atlas_extent(&groups->atlas, cells);
    *x = extent.ranges[0];
    *y = extent.ranges[1];
    return RTIC_OK;
}

/* ---- The working set ---- */

void working_set_change(struct groups *groups, const rtic_area_change *change)
{
    for (size_t i = 0; i < change->joined_group_count; i++)
        groups->working_set[change->joined_groups[i]]++;
    for (size_t i = 0; i < change->left_group_count; i++)
        groups->working_set[change->left_groups[i]]--;
}

rtic_status rtic_query_working_set(rtic_connection *connection, uint32_t **groups, size_t *group_count)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_QUERY_GROUP_MAP);
    const struct groups *known = call_groups(&call);
    if (!known || !call_require(&call, (const void *)groups, "groups") ||
        !call_require(&call, group_count, "group_count"))
        return call.status;
    *group_count = 0;
    *groups = calloc(known->atlas.map->group_count, sizeof **groups);
    for (uint32_t group = 0; *groups && group < known->atlas.map->group_count; group++)
        if (known->working_set[group] > 0)
            (*groups)[(*group_count)++] = group;
    call_has_room(&call, *groups);
    return call.status;
}
