#include "bench/memory/churn.h"

#include "scenarios/common/random.h"

enum { LOOKAHEAD = 1, STEPS_PER_VISITOR = 20, STEPS_PER_FALSE_ALARM = 10, FALSE_ALARM_NOTICE = 3, PLACE_FRACTION = 40 };

struct place {
    rtic_range ranges[2];
};

static struct churn *churn_of(void *context)
{
    return ((struct federate *)context)->state;
}

static bool lags(const struct churn *churn)
{
    return churn->self->index == churn->self->plan->federate_count - 1;
}

static struct place place_at(const struct churn *churn, int64_t time)
{
    struct random random = random_stream((uint64_t)churn->seed, (uint64_t)time);
    uint32_t size = churn->axis_size / PLACE_FRACTION;
    uint32_t x = (uint32_t)random_between(&random, 0, churn->axis_size - size);
    uint32_t y = (uint32_t)random_between(&random, 0, churn->axis_size - size);
    return (struct place){{{churn->x, x, x + size}, {churn->y, y, y + size}}};
}

static rtic_region new_region(struct churn *churn)
{
    struct place place = place_at(churn, churn->now);
    return federate_new_region(churn->self, place.ranges, COUNT_OF(place.ranges));
}

static void move_regions(struct churn *churn, int64_t time)
{
    struct place place = place_at(churn, time);
    rtic_region_change changes[] = {{churn->interest, place.ranges, COUNT_OF(place.ranges)},
                                    {churn->home, place.ranges, COUNT_OF(place.ranges)},
                                    {churn->visitor_region, place.ranges, COUNT_OF(place.ranges)}};
    must(churn->self, rtic_modify_regions(churn->self->rti, changes, COUNT_OF(changes), rtic_integer_time(time)));
}

static rtic_bytes encode_step(uint8_t buffer[sizeof(int64_t)], int64_t time)
{
    rtic_writer writer = rtic_writer_into(buffer, sizeof(int64_t));
    rtic_write_int64_be(&writer, time);
    return rtic_written(&writer);
}

static void send_update(struct churn *churn, rtic_object object, int64_t time)
{
    uint8_t buffer[sizeof time];
    rtic_attribute_value value = {churn->thing_step, encode_step(buffer, time)};
    rtic_send_options options = {.time = rtic_integer_time(time)};
    must(churn->self, rtic_update_attribute_values(churn->self->rti, object, &value, 1, &options));
    churn->sent[TRAFFIC_UPDATES]++;
}

static void send_event(struct churn *churn, int64_t time, rtic_send_options options)
{
    uint8_t buffer[sizeof time];
    rtic_parameter_value value = {churn->event_step, encode_step(buffer, time)};
    options.time = rtic_integer_time(time);
    must(churn->self, rtic_send_interaction(churn->self->rti, churn->event_class, &value, 1, &options));
}

/* A false alarm has no region, so everyone would receive it if it were not retracted a step later. */
static void raise_or_retract_false_alarm(struct churn *churn)
{
    if (churn->now % STEPS_PER_FALSE_ALARM == 0) {
        send_event(churn, churn->now + FALSE_ALARM_NOTICE, (rtic_send_options){.retraction = &churn->false_alarm});
    } else if (churn->now % STEPS_PER_FALSE_ALARM == 1) {
        must(churn->self, rtic_retract(churn->self->rti, churn->false_alarm));
        churn->retracted++;
    }
}

static void admit_visitor(struct churn *churn)
{
    if (churn->vacated_region.id)
        must(churn->self, rtic_delete_region(churn->self->rti, churn->vacated_region));
    churn->vacated_region = churn->visitor_region;
    churn->visitor_region = new_region(churn);
    churn->visitor =
        federate_new_object(churn->self, churn->thing_class, NULL, churn->thing_step, churn->visitor_region);
}

static void dismiss_visitor(struct churn *churn, int64_t time)
{
    rtic_send_options options = {.time = rtic_integer_time(time)};
    must(churn->self, rtic_delete_object(churn->self->rti, churn->visitor, &options));
    churn->sent[TRAFFIC_REMOVALS]++;
}

void churn_step(struct churn *churn)
{
    struct federate *self = churn->self;
    int64_t next = churn->now + 1;
    while (lags(churn) && churn->nudges < next * ((int64_t)self->plan->federate_count - 1))
        federate_tick(self, "the other federates to send");
    if (churn->now % STEPS_PER_VISITOR == 0)
        admit_visitor(churn);

    must(self, rtic_begin_batch(self->rti));
    raise_or_retract_false_alarm(churn);
    move_regions(churn, next);
    send_update(churn, churn->resident, next);
    send_update(churn, churn->visitor, next);
    send_event(churn, next, (rtic_send_options){.regions = &churn->home, .region_count = 1});
    churn->sent[TRAFFIC_INTERACTIONS]++;
    if (next % STEPS_PER_VISITOR == 0)
        dismiss_visitor(churn, next);
    if (!lags(churn))
        must(self, rtic_send_interaction(self->rti, churn->nudge_class, NULL, 0, NULL));
    must(self, rtic_time_advance_request(self->rti, rtic_integer_time(next)));
    must(self, rtic_end_batch(self->rti));
    federate_await_grant(self);
    churn->now = next;
}

static void on_reflection(const rtic_reflection *event, void *context)
{
    (void)event;
    churn_of(context)->received[TRAFFIC_UPDATES]++;
}

static void on_interaction(const rtic_interaction *event, void *context)
{
    struct churn *churn = churn_of(context);
    if (event->interaction_class.id == churn->nudge_class.id)
        churn->nudges++;
    else
        churn->received[TRAFFIC_INTERACTIONS]++;
}

static void on_removal(const rtic_removal *event, void *context)
{
    (void)event;
    churn_of(context)->received[TRAFFIC_REMOVALS]++;
}

static void look_up_handles(struct churn *churn)
{
    struct federate *self = churn->self;
    churn->thing_class = federate_object_class(self, "Thing");
    churn->thing_step = federate_attribute(self, churn->thing_class, "step");
    churn->event_class = federate_interaction_class(self, "Event");
    churn->event_step = federate_parameter(self, churn->event_class, "step");
    churn->nudge_class = federate_interaction_class(self, "Nudge");
    churn->x = federate_dimension(self, "x");
    churn->y = federate_dimension(self, "y");
    must(self, rtic_get_dimension_upper_bound(self->rti, churn->x, &churn->axis_size));
}

static void declare(struct churn *churn)
{
    struct federate *self = churn->self;
    rtic_subscribe_options in_region = {.regions = &churn->interest, .region_count = 1};
    must(self, rtic_publish_attributes(self->rti, churn->thing_class, &churn->thing_step, 1));
    must(self, rtic_subscribe_attributes(self->rti, churn->thing_class, &churn->thing_step, 1, &in_region));
    must(self, rtic_publish_interaction_class(self->rti, churn->event_class));
    must(self, rtic_subscribe_interaction_class(self->rti, churn->event_class, &in_region));
    if (lags(churn))
        must(self, rtic_subscribe_interaction_class(self->rti, churn->nudge_class, NULL));
    else
        must(self, rtic_publish_interaction_class(self->rti, churn->nudge_class));
}

void churn_start(struct churn *churn, struct federate *self, int64_t seed)
{
    *churn = (struct churn){.self = self, .seed = seed};
    self->state = churn;
    federate_set_callbacks(self, &(rtic_callbacks){.reflect_attribute_values = on_reflection,
                                                   .receive_interaction = on_interaction,
                                                   .remove_object = on_removal});
    look_up_handles(churn);
    federate_regulate(self, LOOKAHEAD);
    federate_constrain(self);
    churn->interest = new_region(churn);
    churn->home = new_region(churn);
    declare(churn);
    churn->resident = federate_new_object(self, churn->thing_class, NULL, churn->thing_step, churn->home);
    federate_synchronize(self, "ready");
}
