#include "scenarios/sites/members.h"

#include <math.h>
#include <string.h>

#include "scenarios/sites/failure.h"

extern const rtic_fom_module sites_fom;

rtic_connect_options member_connect_options;
static struct member members[MOST_MEMBERS];
static size_t member_count;

void member_must(const struct member *member, rtic_status status)
{
    if (status != RTIC_OK)
        sites_fail("%s", rtic_error_text(member->rti));
}

static void on_discovery(const rtic_discovery *event, void *context)
{
    (void)event;
    ((struct member *)context)->discoveries++;
}

static void on_reflection(const rtic_reflection *event, void *context)
{
    struct member *member = context;
    rtic_reader reader = rtic_reader_of(event->values[0].value);
    int32_t number = rtic_read_int32_be(&reader), *latest = &member->latest_of_truck[event->object.id % MOST_MEMBERS];
    member->disorders += member->discoveries == 0 || number <= *latest;
    member->values += (int)event->value_count;
    member->reflections++;
    member->latest = *latest = number;
}

struct member *member_join(const char *rtid, const char *federation, const char *map, const rtic_setting *setting)
{
    struct member *member = &members[member_count++];
    rtic_connection *rti = member->rti = rtic_new();
    struct sentence table = {0};
    sentence_add(&table, "grid, X, Y\n%s\n", map);
    rtic_group_map_file file = {"map", {(const uint8_t *)table.text, strlen(table.text)}};
    member_must(member, rtic_connect(rti, rtid, &member_connect_options));
    rtic_status created = rtic_create_federation(
        rti, federation, &sites_fom, 1,
        &(rtic_create_options){.group_map = &file, .settings = setting, .setting_count = setting != NULL});
    if (created != RTIC_E_FEDERATION_EXECUTION_ALREADY_EXISTS)
        member_must(member, created);
    member_must(member, rtic_join(rti, federation, NULL, NULL));
    rtic_callbacks callbacks = {.discover_object = on_discovery, .reflect_attribute_values = on_reflection};
    member_must(member, rtic_set_callbacks(rti, &callbacks, member));
    member_must(member, rtic_get_object_class_handle(rti, "Truck", &member->truck));
    member_must(member, rtic_get_attribute_handle(rti, member->truck, "position", &member->attributes[POSITION]));
    member_must(member, rtic_get_attribute_handle(rti, member->truck, "fuel", &member->attributes[FUEL]));
    member_must(member, rtic_set_map_corners(rti, (rtic_point){0, 0}, (rtic_point){GROUPS, 1}));
    return member;
}

void members_leave(void)
{
    while (member_count > 0) {
        const struct member *member = &members[--member_count];
        if (rtic_joined_federate(member->rti).id != 0)
            member_must(member, rtic_resign(member->rti, RTIC_RESIGN_DELETE_OBJECTS));
        rtic_free(member->rti);
    }
}

rtic_point middle_of_group(int group)
{
    return (rtic_point){group + 0.5, 0.5};
}

void member_move(struct member *member, int group)
{
    rtic_circle range = {middle_of_group(group), group == EVERY_GROUP ? INFINITY : 0};
    member_must(member, rtic_move_sensor(member->rti, member->sensor, range, rtic_no_time(), NULL));
    member_must(member, rtic_wait_until_handled(member->rti));
}

void member_watch(struct member *member, size_t attribute_count, int group)
{
    rtic_class_attributes watched = {member->truck, member->attributes, attribute_count};
    rtic_area area;
    member_must(member,
                rtic_create_area(member->rti, &(rtic_area_options){.object_classes = &watched, .object_class_count = 1},
                                 &area));
    member_must(member, rtic_create_sensor(member->rti, area, &member->sensor));
    member_move(member, group);
}

rtic_object member_add_truck(struct member *member, const int *groups, size_t group_count)
{
    rtic_region places[GROUPS];
    for (size_t i = 0; i < group_count; i++)
        member_must(member, rtic_create_place(member->rti, middle_of_group(groups[i]), &places[i]));
    member_must(member, rtic_publish_attributes(member->rti, member->truck, member->attributes, ATTRIBUTES));
    rtic_attribute_regions pair = {member->attributes, ATTRIBUTES, places, group_count};
    rtic_object truck;
    member_must(member, rtic_register_object_with_regions(member->rti, member->truck, NULL, &pair, 1, &truck));
    return truck;
}

int32_t member_report(struct member *member, rtic_object truck)
{
    static int32_t last_number;
    uint8_t bytes[sizeof last_number];
    rtic_writer writer = rtic_writer_into(bytes, sizeof bytes);
    rtic_write_int32_be(&writer, ++last_number);
    const rtic_attribute_value values[ATTRIBUTES] = {{member->attributes[POSITION], rtic_written(&writer)},
                                                     {member->attributes[FUEL], rtic_written(&writer)}};
    member_must(member, rtic_update_attribute_values(member->rti, truck, values, ATTRIBUTES, NULL));
    return last_number;
}

void members_tick(double deadline, const char *awaited)
{
    if (seconds_now() > deadline)
        sites_fail("waited in vain until %s", awaited);
    sites_pause();
    for (size_t i = 0; i < member_count; i++)
        member_must(&members[i], rtic_tick(members[i].rti, 0));
}
