#include "scenarios/dogfight/commander.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define TANK_PREFIX "tank-"
#define SAVE_LABEL "amid the battle"

enum { NORTH, EAST, TEAM, DIMENSIONS };
enum { BODY, SENSOR, REGIONS_PER_TANK }; /* a tank's update region and its subscription region */
enum { LOOKAHEAD = 1, PROGRESS_LINES = 4, REPORT_SIZE = 12, NAME_SIZE = 24 };

/* How many steps ahead a region change is announced. In bounded mode a subscription must change after the latest
 * timestamp that anyone has sent, and another federate may already have sent one two steps ahead of this one's time. */
enum { USUAL_NOTICE = 1, BOUNDED_NOTICE = 3 };

struct commander {
    struct federate *self;
    const struct orders *orders;
    struct referee *referee;
    struct random jitter;
    int64_t notice;

    rtic_object_class tank_class;
    rtic_attribute report;
    rtic_dimension dimensions[DIMENSIONS];
    uint32_t axis_size; /* of north and east */

    struct army planned;  /* as of the latest region change */
    struct army reported; /* as of the latest report */
    rtic_region_change *changes;
    rtic_range *ranges;   /* DIMENSIONS for each change */
    rtic_object *objects; /* by tank number: those registered here, and those discovered */
    size_t names_reserved;
    int64_t sent;
    bool restored;
};

/* Lets what has been called so far reach rtid, and then lets other federates overtake. */
static void dawdle(struct commander *commander)
{
    if (commander->orders->jitter == 0)
        return;
    must(commander->self, rtic_flush(commander->self->rti));
    federate_sleep(commander->self,
                   (double)random_between(&commander->jitter, 0, commander->orders->jitter * 1000) / 1e6);
}

/* No two metres share a coordinate, so regions overlap exactly when the distances say so. */
static rtic_range axis_range(const struct commander *commander, int axis, int64_t centre, int64_t reach)
{
    int64_t metres = commander->orders->rules.field + 1;
    int64_t lower = centre > reach ? centre - reach : 0;
    int64_t upper = centre + reach < metres ? centre + reach + 1 : metres;
    return (rtic_range){commander->dimensions[axis], (uint32_t)(lower * commander->axis_size / metres),
                        (uint32_t)(upper * commander->axis_size / metres)};
}

static void plan_ranges(struct commander *commander)
{
    enum team own = team_of(commander->self->index), enemy = own == RED ? BLUE : RED;
    for (size_t i = 0; i < commander->planned.count * REGIONS_PER_TANK; i++) {
        const struct tank *tank = &commander->planned.tanks[i / REGIONS_PER_TANK];
        bool is_sensor = i % REGIONS_PER_TANK == SENSOR;
        int64_t reach = is_sensor ? commander->orders->rules.sensor : 0;
        uint32_t team = is_sensor ? enemy : own;
        rtic_range *ranges = &commander->ranges[i * DIMENSIONS];
        ranges[NORTH] = axis_range(commander, NORTH, tank->north, reach);
        ranges[EAST] = axis_range(commander, EAST, tank->east, reach);
        ranges[TEAM] = (rtic_range){commander->dimensions[TEAM], team, team + 1};
    }
}

static rtic_time stamp_of(const struct commander *commander, const struct army *army)
{
    return commander->orders->rules.receive_order ? rtic_no_time() : rtic_integer_time(army->time);
}

static void move_regions_until(struct commander *commander, int64_t time)
{
    struct federate *self = commander->self;
    while (commander->planned.time < time && commander->planned.time < commander->orders->rules.steps) {
        army_step(&commander->planned);
        plan_ranges(commander);
        must(self, rtic_modify_regions(self->rti, commander->changes, commander->planned.count * REGIONS_PER_TANK,
                                       stamp_of(commander, &commander->planned)));
    }
}

static void send_report(struct commander *commander, const struct tank *tank)
{
    struct federate *self = commander->self;
    uint8_t buffer[REPORT_SIZE];
    rtic_writer writer = rtic_writer_into(buffer, sizeof buffer);
    rtic_write_int32_be(&writer, tank->number);
    rtic_write_int32_be(&writer, tank->north);
    rtic_write_int32_be(&writer, tank->east);
    rtic_attribute_value value = {commander->report, rtic_written(&writer)};
    rtic_send_options options = {.time = stamp_of(commander, &commander->reported)};
    must(self, rtic_update_attribute_values(self->rti, commander->objects[tank->number], &value, 1, &options));
    commander->sent++;
}

static void send_reports(struct commander *commander)
{
    army_step(&commander->reported);
    int64_t pause_before = random_between(&commander->jitter, 0, (int64_t)commander->reported.count - 1);
    for (size_t i = 0; i < commander->reported.count; i++) {
        if ((int64_t)i == pause_before)
            dawdle(commander);
        send_report(commander, &commander->reported.tanks[i]);
    }
}

/* Ends the batch. */
static void advance(struct commander *commander)
{
    struct federate *self = commander->self;
    dawdle(commander);
    must(self, rtic_time_advance_request(self->rti, rtic_time_add(rtic_granted_time(self->rti), rtic_integer_time(1))));
    must(self, rtic_end_batch(self->rti));
    federate_await_grant(self);
}

/* Up to its first advance, and so nothing of it has been delivered yet. Leaves a batch open. */
static void begin_step(struct commander *commander, int64_t now)
{
    struct federate *self = commander->self;
    referee_begin_step(commander->referee);
    must(self, rtic_begin_batch(self->rti));
    dawdle(commander);
    move_regions_until(commander, now + commander->notice);
    if (!commander->orders->rules.receive_order) {
        dawdle(commander);
        send_reports(commander);
    }
}

static void end_step(struct commander *commander)
{
    if (commander->orders->rules.receive_order) { /* The grant has shown that every sensor has moved. */
        must(commander->self, rtic_begin_batch(commander->self->rti));
        dawdle(commander);
        send_reports(commander);
        advance(commander);
    }
    referee_end_step(commander->referee);
}

static struct commander *commander_of(void *context)
{
    return ((struct federate *)context)->state;
}

static bool is_tank(const struct commander *commander, int64_t number)
{
    return number >= 0 && number < commander->orders->rules.tanks;
}

static void on_name_reservation(const rtic_name_reservation *event, void *context)
{
    if (!event->succeeded)
        federate_fail(context, "the name %s is taken", event->names[0]);
    commander_of(context)->names_reserved += event->name_count;
}

static void on_discovery(const rtic_discovery *event, void *context)
{
    struct commander *commander = commander_of(context);
    if (strncmp(event->name, TANK_PREFIX, strlen(TANK_PREFIX)) != 0)
        return;
    long number = strtol(event->name + strlen(TANK_PREFIX), NULL, 10);
    if (is_tank(commander, number))
        commander->objects[number] = event->object;
}

static void on_reflection(const rtic_reflection *event, void *context)
{
    struct commander *commander = commander_of(context);
    const char *sender = federate_name_of(context, event->producer);
    struct delivery delivery = {.time = rtic_time_as_integer(event->time), .sender = sender ? sender : "a stranger"};
    if (commander->orders->rules.receive_order) /* Only its position can show that a report is of another step. */
        delivery.time = event->received_order == RTIC_RECEIVE_ORDER ? commander->referee->everyone.time : -1;
    rtic_reader reader = rtic_reader_of(event->value_count == 1 ? event->values[0].value : (rtic_bytes){0});
    delivery.tank = rtic_read_int32_be(&reader);
    delivery.north = rtic_read_int32_be(&reader);
    delivery.east = rtic_read_int32_be(&reader);
    if (reader.size != REPORT_SIZE || !is_tank(commander, delivery.tank) ||
        commander->objects[delivery.tank].id != event->object.id)
        delivery.tank = -1;
    referee_judge(commander->referee, &delivery);
}

static const json_t *own_saved_state(const struct commander *commander)
{
    return json_array_get(commander->orders->saved, commander->self->index);
}

/* Its own state has been put by, or put back, already. */
static void on_initiate_save(const rtic_save_initiation *event, void *context)
{
    (void)event;
    struct federate *self = context;
    must(self, rtic_save_begun(self->rti));
    must(self, rtic_save_complete(self->rti, true));
}

static void on_saved(const rtic_save_outcome *event, void *context)
{
    if (!event->succeeded)
        federate_fail(context, "the battle could not be saved");
}

static void on_restore_answer(const rtic_restore_answer *event, void *context)
{
    if (!event->succeeded)
        federate_fail(context, "rtid cannot restore the battle");
}

static void on_initiate_restore(const rtic_restore_initiation *event, void *context)
{
    (void)event;
    struct federate *self = context;
    must(self, rtic_restore_complete(self->rti, true));
}

static void on_restored(const rtic_restore_outcome *event, void *context)
{
    if (!event->succeeded)
        federate_fail(context, "the battle could not be restored");
    federate_restore_roster(context, json_object_get(own_saved_state(commander_of(context)), "roster"));
    commander_of(context)->restored = true;
}

static const rtic_callbacks callbacks = {.name_reservation = on_name_reservation,
                                         .discover_object = on_discovery,
                                         .reflect_attribute_values = on_reflection,
                                         .initiate_save = on_initiate_save,
                                         .federation_saved = on_saved,
                                         .restore_request_answered = on_restore_answer,
                                         .initiate_restore = on_initiate_restore,
                                         .federation_restored = on_restored};

static void look_up_handles(struct commander *commander)
{
    struct federate *self = commander->self;
    commander->tank_class = federate_object_class(self, "Tank");
    commander->report = federate_attribute(self, commander->tank_class, "report");
    commander->dimensions[NORTH] = federate_dimension(self, "north");
    commander->dimensions[EAST] = federate_dimension(self, "east");
    commander->dimensions[TEAM] = federate_dimension(self, "team");
    must(self, rtic_get_dimension_upper_bound(self->rti, commander->dimensions[NORTH], &commander->axis_size));
}

/* Takes their handles from `saved` or, given NULL, creates them. */
static void set_up_regions(struct commander *commander, const json_t *saved)
{
    size_t count = commander->planned.count * REGIONS_PER_TANK;
    commander->changes = allocate(count, sizeof *commander->changes);
    commander->ranges = allocate(count * DIMENSIONS, sizeof *commander->ranges);
    plan_ranges(commander);
    for (size_t i = 0; i < count; i++) {
        rtic_region_change *change = &commander->changes[i];
        change->ranges = &commander->ranges[i * DIMENSIONS];
        change->range_count = (size_t)commander->orders->rules.dimensions;
        change->region = saved ? (rtic_region){(uint32_t)json_integer_value(json_array_get(saved, i))}
                               : federate_new_region(commander->self, change->ranges, change->range_count);
    }
}

static void register_tanks(struct commander *commander)
{
    struct federate *self = commander->self;
    const struct army *army = &commander->planned;
    char(*texts)[NAME_SIZE] = allocate(army->count, sizeof *texts);
    const char **names = allocate(army->count, sizeof *names);
    for (size_t i = 0; i < army->count; i++) {
        snprintf(texts[i], NAME_SIZE, TANK_PREFIX "%" PRId32, army->tanks[i].number);
        names[i] = texts[i];
    }
    must(self, rtic_reserve_object_names(self->rti, names, army->count));
    while (commander->names_reserved < army->count)
        federate_tick(self, "rtid to reserve its tanks' names");

    must(self, rtic_publish_attributes(self->rti, commander->tank_class, &commander->report, 1));
    for (size_t i = 0; i < army->count; i++)
        commander->objects[army->tanks[i].number] =
            federate_new_object(self, commander->tank_class, names[i], commander->report,
                                commander->changes[i * REGIONS_PER_TANK + BODY].region);
    free(names);
    free(texts);
}

static void subscribe_with_sensors(struct commander *commander)
{
    struct federate *self = commander->self;
    rtic_region *sensors = allocate(commander->planned.count, sizeof *sensors);
    for (size_t i = 0; i < commander->planned.count; i++)
        sensors[i] = commander->changes[i * REGIONS_PER_TANK + SENSOR].region;
    rtic_subscribe_options options = {.regions = sensors, .region_count = commander->planned.count};
    must(self, rtic_subscribe_attributes(self->rti, commander->tank_class, &commander->report, 1, &options));
    free(sensors);
}

static void deploy(struct commander *commander)
{
    struct federate *self = commander->self;
    dawdle(commander);
    look_up_handles(commander);
    federate_regulate(self, LOOKAHEAD);
    federate_constrain(self);
    set_up_regions(commander, NULL);
    register_tanks(commander);
    dawdle(commander);
    subscribe_with_sensors(commander);
    move_regions_until(commander, commander->notice - 1);
    federate_synchronize(self, "deployed");
}

/* Everyone has begun the step before the save is requested, and so halts in its advance with nothing delivered. */
static json_t *call_for_save(struct commander *commander)
{
    struct federate *self = commander->self;
    must(self, rtic_end_batch(self->rti));
    federate_synchronize(self, "step begun");
    if (self->index == 0)
        must(self, rtic_request_save(self->rti, SAVE_LABEL, rtic_no_time()));
    federate_synchronize(self, "save requested");
    must(self, rtic_begin_batch(self->rti));
    json_t *regions = json_array(), *objects = json_array();
    for (size_t i = 0; i < commander->planned.count * REGIONS_PER_TANK; i++)
        json_array_append_new(regions, json_integer(commander->changes[i].region.id));
    for (int64_t i = 0; i < commander->orders->rules.tanks; i++)
        json_array_append_new(objects, json_integer(commander->objects[i].id));
    return json_pack("{so so so so sI sI sI}", "regions", regions, "objects", objects, "roster",
                     federate_save_roster(self), "referee", referee_save(commander->referee), "sent",
                     (json_int_t)commander->sent, "planned", (json_int_t)commander->planned.time, "reported",
                     (json_int_t)commander->reported.time);
}

/* Declares nothing: all that rtid knew comes back with the restore, and so does the pending advance. */
static void resume(struct commander *commander)
{
    struct federate *self = commander->self;
    const json_t *saved = own_saved_state(commander), *objects = json_object_get(saved, "objects");
    look_up_handles(commander);
    while (commander->planned.time < json_count(saved, "planned"))
        army_step(&commander->planned);
    while (commander->reported.time < json_count(saved, "reported"))
        army_step(&commander->reported);
    set_up_regions(commander, json_object_get(saved, "regions"));
    for (size_t i = 0; i < json_array_size(objects); i++)
        commander->objects[i].id = (uint32_t)json_integer_value(json_array_get(objects, i));
    commander->sent = json_count(saved, "sent");
    referee_restore(commander->referee, json_object_get(saved, "referee"));

    federate_synchronize(self, "ready to restore");
    if (self->index == 0)
        must(self, rtic_request_restore(self->rti, SAVE_LABEL));
    while (!commander->restored)
        federate_tick(self, "the battle to be restored");
    federate_await_grant(self);
    end_step(commander);
}

static void show_progress(int64_t step, int64_t steps)
{
    if (step * PROGRESS_LINES / steps != (step - 1) * PROGRESS_LINES / steps)
        printf("  step %" PRId64 " of %" PRId64 "\n", step, steps);
}

int64_t commander_fight(struct federate *self, const struct orders *orders, struct referee *referee, json_t **saved)
{
    const struct rules *rules = &orders->rules;
    struct commander commander = {
        .self = self,
        .orders = orders,
        .referee = referee,
        .jitter = random_stream((uint64_t)(rules->seed ^ orders->jitter), UINT64_MAX - self->index),
        .notice = !rules->receive_order && strcmp(orders->ddm_timing, "bounded") == 0 ? BOUNDED_NOTICE : USUAL_NOTICE,
        .planned = army_of_federate(rules, self->index),
        .reported = army_of_federate(rules, self->index),
        .objects = allocate((size_t)rules->tanks, sizeof *commander.objects),
    };
    self->state = &commander;
    federate_set_callbacks(self, &callbacks);
    (orders->saved ? resume : deploy)(&commander);
    for (int64_t now = orders->saved ? orders->save_at : 0; now < rules->steps && !*saved; now++) {
        begin_step(&commander, now);
        if (now + 1 == orders->save_at)
            *saved = call_for_save(&commander);
        advance(&commander);
        end_step(&commander);
        if (self->narrates && !orders->quiet)
            show_progress(now + 1, rules->steps);
    }
    federate_synchronize(self, "ceasefire"); /* A report that came even now would be judged. */

    federate_set_callbacks(self, &(rtic_callbacks){0});
    self->state = NULL;
    army_free(&commander.planned);
    army_free(&commander.reported);
    free(commander.changes);
    free(commander.ranges);
    free(commander.objects);
    return commander.sent;
}
