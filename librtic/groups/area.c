#include "librtic/groups/area.h"

#include "librtic/groups/site.h"
#include <math.h>
#include <stdlib.h>

/* ---- Moves ---- */

enum { NEW_CELLS, LOST_CELLS, JOINED_GROUPS, LEFT_GROUPS, LISTS };

struct move {
    const struct atlas *atlas;
    struct area *area;
    struct buffer lists[LISTS];
    bool out_of_memory;
};

static void note(struct move *move, int list, const void *item, size_t size)
{
    move->out_of_memory |= !buffer_append(&move->lists[list], span_of(item, size));
}

static void cover(void *context, rtic_cell cell)
{
    struct move *move = context;
    uint32_t group = atlas_group(move->atlas, cell);
    if (move->area->sensors_on_cell[atlas_index(move->atlas, cell)]++ > 0)
        return;
    note(move, NEW_CELLS, &cell, sizeof cell);
    if (move->area->cells_of_group[group]++ > 0)
        return;
    note(move, JOINED_GROUPS, &group, sizeof group);
    move->area->group_count++;
}

static void uncover(void *context, rtic_cell cell)
{
    struct move *move = context;
    uint32_t group = atlas_group(move->atlas, cell);
    if (--move->area->sensors_on_cell[atlas_index(move->atlas, cell)] > 0)
        return;
    note(move, LOST_CELLS, &cell, sizeof cell);
    if (--move->area->cells_of_group[group] > 0)
        return;
    note(move, LEFT_GROUPS, &group, sizeof group);
    move->area->group_count--;
}

/* Covering comes first, so that no group is left and joined again. */
static void shift(struct move *move, rtic_circle from, rtic_circle to)
{
    atlas_sweep(move->atlas, to, from, cover, move);
    atlas_sweep(move->atlas, from, to, uncover, move);
}

static rtic_area_change *gather_change(const struct move *move)
{
    const struct buffer *lists = move->lists;
    size_t size = sizeof(rtic_area_change);
    for (int list = 0; list < LISTS; list++)
        size += lists[list].size;
    rtic_area_change *change = move->out_of_memory ? NULL : malloc(size);
    if (!change)
        return NULL;
    const void *copies[LISTS];
    uint8_t *room = (uint8_t *)(change + 1);
    for (int list = 0; list < LISTS; room += lists[list++].size) {
        copies[list] = room;
        span_copy(room, span_of(lists[list].data, lists[list].size));
    }
    *change = (rtic_area_change){copies[NEW_CELLS],     ITEM_COUNT(lists[NEW_CELLS], rtic_cell),
                                 copies[LOST_CELLS],    ITEM_COUNT(lists[LOST_CELLS], rtic_cell),
                                 copies[JOINED_GROUPS], ITEM_COUNT(lists[JOINED_GROUPS], uint32_t),
                                 copies[LEFT_GROUPS],   ITEM_COUNT(lists[LEFT_GROUPS], uint32_t)};
    return change;
}

/* Moves these sensors of the area to `to`: all of them or, on failure, none. Several must be going to NO_CIRCLE. */
static void move_sensors(struct call *call, struct area *area, struct sensor *sensors, size_t count, rtic_circle to,
                         rtic_time time, rtic_area_change **report)
{
    struct groups *groups = call->connection->groups;
    struct move move = {.atlas = &groups->atlas, .area = area};
    for (size_t i = 0; i < count; i++)
        if (sensors[i].area == area->id)
            shift(&move, sensors[i].range, to);
    rtic_area_change *change = gather_change(&move);
    if (call_has_room(call, change))
        subscriptions_follow(call, move.atlas, area, change, time);
    for (size_t i = 0; i < count; i++) {
        if (sensors[i].area == area->id && call_ok(call))
            sensors[i].range = to;
        else if (sensors[i].area == area->id)
            shift(&move, to, sensors[i].range);
    }
    if (change && call_ok(call)) {
        working_set_change(groups, change);
        area->latest = time;
        if (call->connection->session.site && change->joined_group_count + change->left_group_count > 0)
            site_follow_working_set(&call->connection->session);
    }
    if (report && call_ok(call))
        *report = change;
    else
        free(change);
    for (int list = 0; list < LISTS; list++)
        buffer_free(&move.lists[list]);
}

/* ---- Areas ---- */

static void check_options(struct call *call, const rtic_area_options *options)
{
    call_require_array(call, options->interaction_classes, options->interaction_class_count, "interaction_classes");
    call_require_array(call, options->object_classes, options->object_class_count, "object_classes");
    for (size_t i = 0; i < options->object_class_count && call_ok(call); i++)
        call_require_array(call, options->object_classes[i].attributes, options->object_classes[i].attribute_count,
                           "attributes");
    if (!(options->max_entity_speed >= 0 && options->max_sensor_speed >= 0 && options->check_interval >= 0 &&
          isfinite(options->max_entity_speed + options->max_sensor_speed + options->check_interval)))
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "the speeds and the check interval must be finite, and 0 or more");
    if (options->max_entity_speed + options->max_sensor_speed > 0 && options->check_interval == 0)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "speeds need a check interval");
}

static void *keep(uint8_t **room, const void *items, size_t size)
{
    void *kept = *room;
    span_copy(kept, span_of(items, size));
    *room += size;
    return kept;
}

static rtic_area_options *copy_options(const rtic_area_options *options)
{
    size_t classes_size = options->object_class_count * sizeof *options->object_classes;
    size_t interactions_size = options->interaction_class_count * sizeof *options->interaction_classes;
    size_t size = sizeof *options + classes_size + interactions_size;
    for (size_t i = 0; i < options->object_class_count; i++)
        size += options->object_classes[i].attribute_count * sizeof(rtic_attribute);
    rtic_area_options *copy = malloc(size);
    if (!copy)
        return NULL;
    *copy = *options;
    uint8_t *room = (uint8_t *)(copy + 1);
    rtic_class_attributes *classes = keep(&room, options->object_classes, classes_size);
    for (size_t i = 0; i < options->object_class_count; i++)
        classes[i].attributes = keep(&room, options->object_classes[i].attributes,
                                     options->object_classes[i].attribute_count * sizeof(rtic_attribute));
    copy->object_classes = classes;
    copy->interaction_classes = keep(&room, options->interaction_classes, interactions_size);
    return copy;
}

static void area_free(struct area *area)
{
    free(area->options);
    free(area->sensors_on_cell);
    free(area->cells_of_group);
    free(area->slot_of_piece);
    buffer_free(&area->slots);
}

void areas_free(struct groups *groups)
{
    for (size_t i = 0; i < ITEM_COUNT(groups->areas.items, struct area); i++)
        area_free(&ITEMS(groups->areas.items, struct area)[i]);
    buffer_free(&groups->areas.items);
    buffer_free(&groups->sensors.items);
}

static uint32_t call_new_id(struct call *call, struct groups *groups)
{
    if (groups->last_id == UINT32_MAX)
        call_fail(call, RTIC_E_LIMIT_EXCEEDED, "this join has used up its handles of areas and sensors");
    return call_ok(call) ? ++groups->last_id : 0;
}

rtic_status rtic_create_area_sized(rtic_connection *connection, const rtic_area_options *options, size_t options_size,
                                   rtic_area *area)
{
    TAKE_TURN(connection, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS);
    struct groups *groups = call_groups(&call);
    rtic_area_options chosen = {0};
    call_options(&call, &chosen, sizeof chosen, options, options_size);
    check_options(&call, &chosen);
    if (!groups || !call_require(&call, area, "area"))
        return call.status;
    const rtic_group_map *map = groups->atlas.map;
    struct area made = {.id = call_new_id(&call, groups),
                        .options = copy_options(&chosen),
                        .sensors_on_cell = calloc((size_t)map->columns * map->rows, sizeof(uint32_t)),
                        .cells_of_group = calloc(map->group_count, sizeof(uint32_t)),
                        .slot_of_piece = calloc(groups->atlas.whole_map + 1, sizeof(uint32_t))};
    if (call_has_room(&call, made.options && made.sensors_on_cell && made.cells_of_group && made.slot_of_piece &&
                                 registry_reserve(&groups->areas)))
        registry_add(&groups->areas, &made);
    else
        area_free(&made);
    area->id = call_ok(&call) ? made.id : 0;
    return call.status;
}

rtic_status rtic_delete_area(rtic_connection *connection, rtic_area area)
{
    TAKE_TURN(connection, CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS);
    struct groups *groups = call_groups(&call);
    struct area *found = groups ? call_find(&call, &groups->areas, area.id, "area") : NULL;
    if (!found)
        return call.status;
    struct sensor *sensors = ITEMS(groups->sensors.items, struct sensor);
    size_t count = ITEM_COUNT(groups->sensors.items, struct sensor), kept = 0;
    move_sensors(&call, found, sensors, count, NO_CIRCLE, rtic_no_time(), NULL);
    if (!call_ok(&call))
        return call.status;
    for (size_t i = 0; i < count; i++)
        if (sensors[i].area != area.id)
            sensors[kept++] = sensors[i];
    groups->sensors.items.size = kept * sizeof *sensors;
    area_free(found);
    registry_remove(&groups->areas, found);
    return RTIC_OK;
}

/* ---- Sensors ---- */

rtic_status rtic_create_sensor(rtic_connection *connection, rtic_area area, rtic_sensor *sensor)
{
    TAKE_TURN(connection, CALL_CREATE_REGION);
    struct groups *groups = call_groups(&call);
    if (!groups || !call_require(&call, sensor, "sensor") || !call_find(&call, &groups->areas, area.id, "area") ||
        !call_has_room(&call, registry_reserve(&groups->sensors)))
        return call.status;
    sensor->id = call_new_id(&call, groups);
    if (call_ok(&call))
        registry_add(&groups->sensors, &(struct sensor){sensor->id, area.id, NO_CIRCLE});
    return call.status;
}

/* Returns the sensor, or NULL on failure. */
static struct sensor *call_move(struct call *call, rtic_sensor sensor, rtic_circle range, rtic_time time,
                                rtic_area_change **change)
{
    if (change)
        *change = NULL;
    struct groups *groups = call_groups(call);
    struct sensor *found = groups ? call_find(call, &groups->sensors, sensor.id, "sensor") : NULL;
    struct area *area = found ? call_find(call, &groups->areas, found->area, "area") : NULL;
    if (!area)
        return NULL;
    time = call_change_time(call, time, area->latest);
    if (range.radius >= 0)
        range.radius +=
            (area->options->max_entity_speed + area->options->max_sensor_speed) * area->options->check_interval;
    if (call_ok(call))
        move_sensors(call, area, found, 1, range, time, change);
    return call_ok(call) ? found : NULL;
}

rtic_status rtic_move_sensor(rtic_connection *connection, rtic_sensor sensor, rtic_circle range, rtic_time time,
                             rtic_area_change **change)
{
    TAKE_TURN(connection, CALL_MODIFY_REGIONS);
    call_circle(&call, range, "the sensor's position");
    call_move(&call, sensor, range, time, change);
    return call.status;
}

rtic_status rtic_delete_sensor(rtic_connection *connection, rtic_sensor sensor, rtic_time time,
                               rtic_area_change **change)
{
    TAKE_TURN(connection, CALL_MODIFY_REGIONS);
    struct sensor *found = call_move(&call, sensor, NO_CIRCLE, time, change);
    if (found)
        registry_remove(&connection->groups->sensors, found);
    return call.status;
}
