#include "tests/groups/field.h"

#include <stdlib.h>

#include "tests/support/daemon.h"

const char islands[] = "grid, X, Y\n"
                       "sea, sea,   sea,   sea,   bay,  bay,  sea, sea\n"
                       "sea, ridge, ridge, ridge, *,    *,    bay, sea\n"
                       "sea, ridge, sea,   ridge, *,    *,    *,   bay\n"
                       "bay, ridge, *,     ridge, farm, farm, *,   bay\n"
                       "bay, ridge, *,     *,     farm, farm, bay, bay\n"
                       "sea, bay,   bay,   farm,  farm, bay,  bay, bay\n";

const char *field_timing = "synchronized";
rtic_connection *sender, *watcher;
rtic_group_map *map;
rtic_object_class tank;
rtic_attribute position;
rtic_interaction_class blast;
_Atomic unsigned heard[MARKS];

static struct daemon rtid;

static void on_reflection(const rtic_reflection *event, void *context)
{
    (void)context;
    heard[*(const uint8_t *)event->tag.data]++;
}

static void on_interaction(const rtic_interaction *event, void *context)
{
    (void)context;
    heard[*(const uint8_t *)event->tag.data]++;
}

static void join(rtic_connection *rti)
{
    OK(rtic_join, rti, "Field", NULL, NULL);
    OK(rtic_set_map_corners, rti, (rtic_point){WEST, SOUTH},
       (rtic_point){WEST + COLUMNS * CELL_SIZE, SOUTH + ROWS * CELL_SIZE});
}

void field_start(const char *map_text, const char *scheme)
{
    rtid = daemon_start(NULL);
    sender = rtic_new();
    watcher = rtic_new();
    OK(rtic_connect, sender, rtid.address, NULL);
    OK(rtic_connect, watcher, rtid.address, NULL);
    OK(rtic_set_callbacks, watcher,
       &(rtic_callbacks){.reflect_attribute_values = on_reflection, .receive_interaction = on_interaction}, NULL);
    OK(rtic_create_federation, sender, "Field", FIELD_FOM, 1,
       &(rtic_create_options){.settings = (rtic_setting[]){{"ddm", scheme}, {"ddm-timing", field_timing}},
                              .setting_count = 2,
                              .group_map = &(rtic_group_map_file){.content = {map_text, strlen(map_text)}}});
    join(sender);
    join(watcher);
    OK(rtic_query_group_map, watcher, &map);
    OK(rtic_get_object_class_handle, sender, "Tank", &tank);
    OK(rtic_get_attribute_handle, sender, tank, "position", &position);
    OK(rtic_get_interaction_class_handle, sender, "Blast", &blast);
    OK(rtic_publish_attributes, sender, tank, &position, 1);
    OK(rtic_publish_interaction_class, sender, blast);
}

void field_stop(void)
{
    free(map);
    rtic_free(sender);
    rtic_free(watcher);
    daemon_stop(&rtid);
}

rtic_point middle_of(uint32_t column, uint32_t row)
{
    return (rtic_point){WEST + (column + 0.5) * CELL_SIZE, SOUTH + (row + 0.5) * CELL_SIZE};
}

rtic_area new_area(rtic_area_options options)
{
    options.object_classes = &(rtic_class_attributes){tank, &position, 1};
    options.interaction_classes = &blast;
    options.object_class_count = options.interaction_class_count = 1;
    rtic_area area;
    OK(rtic_create_area, watcher, &options, &area);
    return area;
}

rtic_sensor new_sensor(rtic_area area)
{
    rtic_sensor sensor;
    OK(rtic_create_sensor, watcher, area, &sensor);
    return sensor;
}

rtic_object new_tank(rtic_region place)
{
    rtic_object object;
    OK(rtic_register_object_with_regions, sender, tank, NULL, &(rtic_attribute_regions){&position, 1, &place, 1}, 1,
       &object);
    return object;
}

void report(rtic_object object, uint8_t mark, rtic_time time)
{
    OK(rtic_update_attribute_values, sender, object, &(rtic_attribute_value){position, BYTES("here")}, 1,
       &(rtic_send_options){.time = time, .tag = {&mark, 1}});
}

void shell(const rtic_circle *targets, size_t count, uint8_t mark, rtic_time time)
{
    OK(rtic_send_effect, sender, blast, NULL, 0, targets, count, &(rtic_send_options){.time = time, .tag = {&mark, 1}});
}

void settle(void)
{
    catch_up(sender);
    catch_up(watcher);
}

void enable_time(void)
{
    OK(rtic_enable_time_regulation, sender, rtic_integer_time(1));
    OK(rtic_enable_time_constrained, watcher);
    settle();
}

void advance(rtic_connection *rti, int64_t time)
{
    OK(rtic_time_advance_request, rti, rtic_integer_time(time));
    while (rtic_awaiting_grant(rti))
        OK(rtic_tick, rti, RTIC_FOREVER);
}
