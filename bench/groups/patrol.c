#include "bench/groups/patrol.h"

#include <stdlib.h>
#include <string.h>

#include "bench/groups/coast.h"
#include "scenarios/common/schemes.h"

struct vehicle {
    rtic_object object;
    rtic_region place;
    rtic_sensor sensor; /* on the first few */
};

struct patrol {
    struct federate *self;
    rtic_object_class class;
    rtic_attribute position;
    struct vehicle *vehicles;
    uint32_t *reports; /* of each vehicle of each fleet, in this step */
    json_int_t deliveries, needed, missed, repeated;
};

static rtic_point position_of(size_t federate, size_t vehicle, int64_t step)
{
    return vehicle_position((uint64_t)orders.seed, federate, vehicle, step);
}

static void on_report(const rtic_reflection *event, void *context)
{
    struct patrol *patrol = ((struct federate *)context)->state;
    rtic_reader reader = rtic_reader_of(event->tag);
    int32_t number = rtic_read_int32_be(&reader);
    if (reader.status != RTIC_OK || number < 0 || number >= FLEETS * orders.vehicles)
        federate_fail(context, "a report names no vehicle");
    patrol->repeated += patrol->reports[number]++ > 0;
    patrol->deliveries++;
}

static void deploy_by_broadcast(struct patrol *patrol)
{
    struct federate *self = patrol->self;
    must(self, rtic_subscribe_attributes(self->rti, patrol->class, &patrol->position, 1, NULL));
    for (int64_t i = 0; i < orders.vehicles; i++)
        must(self, rtic_register_object(self->rti, patrol->class, NULL, &patrol->vehicles[i].object));
}

static void deploy_in_groups(struct patrol *patrol)
{
    struct federate *self = patrol->self;
    must(self, rtic_set_map_corners(self->rti, (rtic_point){0, 0}, (rtic_point){SIDE_METRES, SIDE_METRES}));
    rtic_area_options options = {.object_classes = &(rtic_class_attributes){patrol->class, &patrol->position, 1},
                                 .object_class_count = 1,
                                 .check_interval = (double)orders.check_interval};
    /* Ships and cars never come within range of each other. */
    if (!orders.uninflated)
        options.max_entity_speed = options.max_sensor_speed = (double)fleet_of(self->index).speed;
    rtic_area area;
    must(self, rtic_create_area(self->rti, &options, &area));
    for (size_t i = 0; i < (size_t)orders.vehicles; i++) {
        struct vehicle *vehicle = &patrol->vehicles[i];
        must(self, rtic_create_place(self->rti, position_of(self->index, i, 0), &vehicle->place));
        vehicle->object = federate_new_object(self, patrol->class, NULL, patrol->position, vehicle->place);
        if (i < (size_t)orders.sensors)
            must(self, rtic_create_sensor(self->rti, area, &vehicle->sensor));
    }
}

static void drive(struct patrol *patrol, size_t index, int64_t step)
{
    struct federate *self = patrol->self;
    const struct vehicle *vehicle = &patrol->vehicles[index];
    rtic_circle range = {position_of(self->index, index, step), (double)fleet_of(self->index).sensor_range};
    rtic_time time = rtic_integer_time(step);
    bool checks = (step - 1) % orders.check_interval == 0;
    if (checks && vehicle->place.id != 0)
        must(self, rtic_move_place(self->rti, vehicle->place, range.center, time));
    if (checks && vehicle->sensor.id != 0)
        must(self, rtic_move_sensor(self->rti, vehicle->sensor, range, time, NULL));
    uint8_t number[sizeof(int32_t)], place[2 * sizeof(double)];
    rtic_writer tag = rtic_writer_into(number, sizeof number), value = rtic_writer_into(place, sizeof place);
    rtic_write_int32_be(&tag, (int32_t)(self->index * (size_t)orders.vehicles + index));
    rtic_write_float64_be(&value, range.center.x);
    rtic_write_float64_be(&value, range.center.y);
    must(self, rtic_update_attribute_values(self->rti, vehicle->object,
                                            &(rtic_attribute_value){patrol->position, rtic_written(&value)}, 1,
                                            &(rtic_send_options){.time = time, .tag = rtic_written(&tag)}));
}

static bool is_in_range(size_t federate, rtic_point target, int64_t step)
{
    double range = (double)fleet_of(federate).sensor_range;
    for (size_t i = 0; i < (size_t)orders.sensors; i++) {
        rtic_point sensor = position_of(federate, i, step);
        double east = target.x - sensor.x, north = target.y - sensor.y;
        if (east * east + north * north <= range * range)
            return true;
    }
    return false;
}

static void check_step(struct patrol *patrol, int64_t step)
{
    size_t own = patrol->self->index, vehicles = (size_t)orders.vehicles;
    for (size_t number = 0; number < FLEETS * vehicles; number++) {
        bool needed =
            number / vehicles != own && is_in_range(own, position_of(number / vehicles, number % vehicles, step), step);
        patrol->needed += needed;
        patrol->missed += needed && patrol->reports[number] == 0;
        patrol->reports[number] = 0;
    }
}

static json_t *add_up(const struct patrol *patrol)
{
    json_t *all = federate_gather(patrol->self,
                                  json_pack("{sI sI sI sI}", "deliveries", patrol->deliveries, "needed", patrol->needed,
                                            "missed", patrol->missed, "repeated", patrol->repeated));
    json_t *counters = federate_counters(patrol->self);
    json_t *totals =
        json_pack("{sI sI sI sI sI sI}", "deliveries", json_sum(all, "deliveries"), "needed", json_sum(all, "needed"),
                  "missed", json_sum(all, "missed"), "repeated", json_sum(all, "repeated"), "groups",
                  json_count(counters, "groups"), "membership_changes", json_count(counters, "control_messages"));
    json_decref(all);
    json_decref(counters);
    /* No one's resignation is to count as leaving groups. */
    federate_synchronize(patrol->self, "counted");
    return totals;
}

json_t *patrol(struct federate *self)
{
    struct patrol patrol = {.self = self,
                            .class = federate_object_class(self, "Vehicle"),
                            .vehicles = allocate((size_t)orders.vehicles, sizeof *patrol.vehicles),
                            .reports = allocate((size_t)orders.vehicles * FLEETS, sizeof *patrol.reports)};
    patrol.position = federate_attribute(self, patrol.class, "position");
    self->state = &patrol;
    federate_set_callbacks(self, &(rtic_callbacks){.reflect_attribute_values = on_report});
    federate_regulate(self, 1);
    federate_constrain(self);
    must(self, rtic_publish_attributes(self->rti, patrol.class, &patrol.position, 1));
    (self->plan->group_map ? deploy_in_groups : deploy_by_broadcast)(&patrol);
    federate_synchronize(self, "deployed");
    for (int64_t step = 1; step <= orders.steps; step++) {
        must(self, rtic_begin_batch(self->rti));
        for (size_t i = 0; i < (size_t)orders.vehicles; i++)
            drive(&patrol, i, step);
        must(self, rtic_end_batch(self->rti));
        federate_advance(self, step);
        check_step(&patrol, step);
    }
    json_t *totals = add_up(&patrol);
    free(patrol.vehicles);
    free(patrol.reports);
    return totals;
}
