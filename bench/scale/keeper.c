#include "bench/scale/keeper.h"

#include <stdlib.h>

enum { LOOKAHEAD = 1, REPORT_SIZE = 12 };

static void on_reflection(const rtic_reflection *event, void *context)
{
    struct keeper *keeper = ((struct federate *)context)->state;
    struct sighting sighting = {.step = (int32_t)keeper->now, .time = (int32_t)rtic_time_as_integer(event->time)};
    rtic_reader reader = rtic_reader_of(event->value_count == 1 ? event->values[0].value : (rtic_bytes){0});
    sighting.number = rtic_read_int32_be(&reader);
    for (int axis = 0; axis < AXES; axis++)
        sighting.place[axis] = rtic_read_int32_be(&reader);
    sightings_add(&keeper->seen, sighting);
}

static void plan_ranges(struct keeper *keeper)
{
    for (size_t i = 0; i < keeper->swarm.count * ROLES; i++) {
        struct box box = region_of(&keeper->swarm.movers[i / ROLES], (enum role)(i % ROLES));
        for (size_t axis = 0; axis < AXES; axis++) {
            keeper->ranges[i * AXES + axis].lower = box.lower[axis];
            keeper->ranges[i * AXES + axis].upper = box.upper[axis];
        }
    }
}

static void create_regions(struct keeper *keeper)
{
    struct federate *self = keeper->self;
    const rtic_dimension dimensions[AXES] = {federate_dimension(self, "x"), federate_dimension(self, "y")};
    size_t count = keeper->swarm.count * ROLES;
    keeper->changes = allocate(count, sizeof *keeper->changes);
    keeper->ranges = allocate(count * AXES, sizeof *keeper->ranges);
    for (size_t i = 0; i < count * AXES; i++)
        keeper->ranges[i].dimension = dimensions[i % AXES];
    plan_ranges(keeper);
    for (size_t i = 0; i < count; i++) {
        keeper->changes[i] = (rtic_region_change){.ranges = &keeper->ranges[i * AXES], .range_count = AXES};
        must(self, rtic_create_region(self->rti, dimensions, AXES, &keeper->changes[i].region));
    }
    must(self, rtic_modify_regions(self->rti, keeper->changes, count, rtic_no_time()));
}

static void register_and_subscribe(struct keeper *keeper)
{
    struct federate *self = keeper->self;
    rtic_object_class mover = federate_object_class(self, "Mover");
    keeper->report = federate_attribute(self, mover, "report");
    must(self, rtic_publish_attributes(self->rti, mover, &keeper->report, 1));
    keeper->objects = allocate(keeper->swarm.count, sizeof *keeper->objects);
    rtic_region *wanted = allocate(keeper->swarm.count, sizeof *wanted);
    for (size_t i = 0; i < keeper->swarm.count; i++) {
        const rtic_region_change *regions = &keeper->changes[i * ROLES];
        keeper->objects[i] = federate_new_object(self, mover, NULL, keeper->report, regions[UPDATE_REGION].region);
        wanted[i] = regions[SUBSCRIPTION_REGION].region;
    }
    rtic_subscribe_options options = {.regions = wanted, .region_count = keeper->swarm.count};
    must(self, rtic_subscribe_attributes(self->rti, mover, &keeper->report, 1, &options));
    free(wanted);
}

void keeper_start(struct keeper *keeper, struct federate *self, const struct population *population)
{
    *keeper = (struct keeper){.self = self, .swarm = swarm_of_keeper(population, self->index)};
    self->state = keeper;
    federate_set_callbacks(self, &(rtic_callbacks){.reflect_attribute_values = on_reflection});
    federate_regulate(self, LOOKAHEAD);
    federate_constrain(self);
    create_regions(keeper);
    register_and_subscribe(keeper);
    federate_synchronize(self, "registered");
}

void keeper_free(struct keeper *keeper)
{
    federate_set_callbacks(keeper->self, &(rtic_callbacks){0});
    keeper->self->state = NULL;
    free(keeper->swarm.movers);
    free(keeper->seen.items);
    free(keeper->objects);
    free(keeper->changes);
    free(keeper->ranges);
}

static void send_report(struct keeper *keeper, size_t i, rtic_time time)
{
    uint8_t buffer[REPORT_SIZE];
    rtic_writer writer = rtic_writer_into(buffer, sizeof buffer);
    rtic_write_int32_be(&writer, (int32_t)(keeper->swarm.first + i));
    for (int axis = 0; axis < AXES; axis++)
        rtic_write_int32_be(&writer, keeper->swarm.movers[i].place[axis]);
    rtic_attribute_value value = {keeper->report, rtic_written(&writer)};
    must(keeper->self, rtic_update_attribute_values(keeper->self->rti, keeper->objects[i], &value, 1,
                                                    &(rtic_send_options){.time = time}));
}

void keeper_take_steps(struct keeper *keeper, int64_t steps)
{
    struct federate *self = keeper->self;
    while (steps-- > 0) {
        rtic_time next = rtic_integer_time(++keeper->now);
        swarm_step(&keeper->swarm);
        plan_ranges(keeper);
        must(self, rtic_begin_batch(self->rti));
        must(self, rtic_modify_regions(self->rti, keeper->changes, keeper->swarm.count * ROLES, next));
        for (size_t i = 0; i < keeper->swarm.count; i++)
            send_report(keeper, i, next);
        must(self, rtic_time_advance_request(self->rti, next));
        must(self, rtic_end_batch(self->rti));
        federate_await_grant(self);
    }
}
