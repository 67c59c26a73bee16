#include "bench/micro/trial/workloads.h"

#include <inttypes.h>

/* In `timestamped`, a step holds so many updates or bytes, whichever is less. The lookahead lets the sender work on
 * one step while the receiver takes an earlier one, and keeps it from running further ahead. */
enum { UPDATES_PER_STEP = 1000, BYTES_PER_STEP = 1 << 20, STREAM_LOOKAHEAD = 2 };

static void take(struct player *self, struct arrival *arrival)
{
    if (self->ledger.per_step)
        arrival->granted = rtic_granted_time(self->rti);
    const char *fault = ledger_check(&self->ledger, arrival);
    if (fault)
        trial_fail("federate %" PRId64 ": %s", self->index, fault);
    self->score->received++;
}

static void take_reflection(const rtic_reflection *event, void *self)
{
    rtic_bytes value = event->value_count == 1 ? event->values[0].value : (rtic_bytes){0};
    take(self, &(struct arrival){.value = value, .time = event->time, .order = event->received_order});
}

static void take_interaction(const rtic_interaction *event, void *self)
{
    rtic_bytes value = event->value_count == 1 ? event->values[0].value : (rtic_bytes){0};
    take(self, &(struct arrival){.value = value, .time = event->time, .order = event->received_order});
}

static void take_discovery(const rtic_discovery *event, void *context)
{
    struct player *self = context;
    self->object = event->object;
}

static void tick(struct player *self)
{
    require(self->rti, rtic_tick(self->rti, RTIC_FOREVER));
}

static void await_messages(struct player *self, int64_t total)
{
    while (self->score->received < total)
        tick(self);
}

static void await_grant(struct player *self)
{
    while (rtic_awaiting_grant(self->rti))
        tick(self);
}

static void expect_messages_by_grant(struct player *self, int64_t total)
{
    await_grant(self);
    if (self->score->received != total)
        trial_fail("federate %" PRId64 ": wrong number of messages before a grant", self->index);
}

static void begin_batch(struct player *self)
{
    if (!self->trial->unbatched)
        require(self->rti, rtic_begin_batch(self->rti));
}

static void end_batch(struct player *self)
{
    if (!self->trial->unbatched)
        require(self->rti, rtic_end_batch(self->rti));
}

static void request_advance(struct player *self, int64_t time)
{
    require(self->rti, rtic_time_advance_request(self->rti, rtic_float_time((double)time)));
}

/* The same one-byte tag as in peer_bench.cpp. */
static rtic_send_options send_options(const struct player *self, int64_t sequence)
{
    return (rtic_send_options){.time = ledger_time(&self->ledger, sequence),
                               .tag = {"", 1},
                               .regions = &self->send_region,
                               .region_count = self->send_region.id ? 1 : 0};
}

static void send_interaction(struct player *self, int64_t sequence)
{
    rtic_parameter_value value = {self->parameter, ledger_value(&self->ledger, sequence)};
    rtic_send_options options = send_options(self, sequence);
    require(self->rti, rtic_send_interaction(self->rti, self->interaction_class, &value, 1, &options));
}

static void send_updates(struct player *self, int64_t first, int64_t end)
{
    rtic_send_options options = send_options(self, first);
    for (int64_t sequence = first; sequence < end; sequence++) {
        rtic_attribute_value value = {self->attribute, ledger_value(&self->ledger, sequence)};
        require(self->rti, rtic_update_attribute_values(self->rti, self->object, &value, 1, &options));
    }
}

/* One of `slices` equal parts of the dimension. */
static rtic_region new_region(struct player *self, int64_t slice, int64_t slices)
{
    rtic_range range;
    uint32_t bound;
    require(self->rti, rtic_get_dimension_handle(self->rti, "place", &range.dimension));
    require(self->rti, rtic_get_dimension_upper_bound(self->rti, range.dimension, &bound));
    range.lower = (uint32_t)(bound * slice / slices);
    range.upper = (uint32_t)(bound * (slice + 1) / slices);
    rtic_region_change change = {.ranges = &range, .range_count = 1};
    require(self->rti, rtic_create_region(self->rti, &range.dimension, 1, &change.region));
    require(self->rti, rtic_modify_regions(self->rti, &change, 1, rtic_no_time()));
    return change.region;
}

/* In this and the next, `region` may be NULL. */
static void declare_interaction(struct player *self, const char *name, const rtic_region *region)
{
    rtic_connection *rti = self->rti;
    rtic_subscribe_options where = {.regions = region, .region_count = region ? 1 : 0};
    require(rti, rtic_get_interaction_class_handle(rti, name, &self->interaction_class));
    require(rti, rtic_get_parameter_handle(rti, self->interaction_class, "Payload", &self->parameter));
    require(rti, rtic_publish_interaction_class(rti, self->interaction_class));
    require(rti, rtic_subscribe_interaction_class(rti, self->interaction_class, &where));
}

/* The first player registers an object, and the others discover it. */
static void share_object(struct player *self, const char *class_name, const rtic_region *region)
{
    rtic_connection *rti = self->rti;
    rtic_object_class object_class;
    require(rti, rtic_get_object_class_handle(rti, class_name, &object_class));
    require(rti, rtic_get_attribute_handle(rti, object_class, "Payload", &self->attribute));
    self->ledger.only_sender = 0;
    if (self->index != 0) {
        rtic_subscribe_options where = {.regions = region, .region_count = region ? 1 : 0};
        require(rti, rtic_subscribe_attributes(rti, object_class, &self->attribute, 1, &where));
        while (!self->object.id)
            tick(self);
        return;
    }
    rtic_attribute_regions pair = {&self->attribute, 1, region, 1};
    require(rti, rtic_publish_attributes(rti, object_class, &self->attribute, 1));
    require(rti, region ? rtic_register_object_with_regions(rti, object_class, NULL, &pair, 1, &self->object)
                        : rtic_register_object(rti, object_class, NULL, &self->object));
}

static void manage_time(struct player *self, int64_t lookahead, int64_t messages_per_step)
{
    self->ledger.first_time = lookahead;
    self->ledger.per_step = messages_per_step;
    require(self->rti, rtic_enable_time_constrained(self->rti));
    await_grant(self);
    require(self->rti, rtic_enable_time_regulation(self->rti, rtic_float_time((double)lookahead)));
    await_grant(self);
}

static void start_together(struct player *self, bool sends)
{
    trial_meet();
    if (sends)
        self->score->start = seconds_now();
}

static void round_trip(void *player, int64_t i)
{
    struct player *self = player;
    if (self->index == 0)
        send_interaction(self, i);
    await_messages(self, i + 1);
    if (self->index == 1)
        send_interaction(self, i);
}

static void play_latency(struct player *self)
{
    declare_interaction(self, "HLAinteractionRoot.Ping", NULL);
    start_together(self, true);
    trial_time_round_trips(self->trial, self->score, round_trip, self);
}

static void play_updates(struct player *self)
{
    share_object(self, "HLAobjectRoot.Item", NULL);
    start_together(self, self->index == 0);
    if (self->index != 0) {
        await_messages(self, self->trial->count);
        return;
    }
    begin_batch(self);
    send_updates(self, 0, self->trial->count);
    end_batch(self);
}

static int64_t clamp(int64_t number, int64_t least, int64_t most)
{
    return number < least ? least : number > most ? most : number;
}

static void play_timestamped(struct player *self)
{
    int64_t count = self->trial->count, per_step = clamp(BYTES_PER_STEP / self->trial->bytes, 1, UPDATES_PER_STEP);
    rtic_region region = new_region(self, 0, self->index == 0 ? 100 : 10);
    share_object(self, "HLAobjectRoot.Track", &region);
    manage_time(self, STREAM_LOOKAHEAD, per_step);
    start_together(self, self->index == 0);
    for (int64_t step = 0; self->index == 0 && step * per_step < count; step++) {
        begin_batch(self);
        send_updates(self, step * per_step, clamp((step + 1) * per_step, 0, count));
        request_advance(self, step + 1);
        end_batch(self);
        expect_messages_by_grant(self, 0);
    }
    for (int64_t time = 1; self->index == 1 && self->score->received < count; time++) {
        request_advance(self, time);
        expect_messages_by_grant(self, clamp((time + 1 - STREAM_LOOKAHEAD) * per_step, 0, count));
    }
}

static void take_steps(struct player *self, int64_t senders)
{
    manage_time(self, 1, 1);
    start_together(self, true);
    for (int64_t step = 0; step < self->trial->count; step++) {
        begin_batch(self);
        send_interaction(self, step);
        request_advance(self, step + 1);
        end_batch(self);
        expect_messages_by_grant(self, (step + 1) * senders);
    }
}

static void play_timestep(struct player *self)
{
    declare_interaction(self, "HLAinteractionRoot.Step", NULL);
    take_steps(self, self->trial->players - 1);
}

static void play_ring(struct player *self)
{
    int64_t players = self->trial->players;
    rtic_region home = new_region(self, self->index, players);
    self->send_region = new_region(self, (self->index + 1) % players, players);
    self->ledger.only_sender = (self->index + players - 1) % players;
    declare_interaction(self, "HLAinteractionRoot.Baton", &home);
    take_steps(self, 1);
}

/* Brings out any refusal, and any message too many. */
static void drain(struct player *self)
{
    require(self->rti, rtic_wait_until_handled(self->rti));
    require(self->rti, rtic_tick(self->rti, 0));
}

void play_workload(struct player *self)
{
    static void (*const plays[WORKLOADS])(struct player *) = {
        [LATENCY] = play_latency,   [THROUGHPUT] = play_updates,      [FANOUT] = play_updates,
        [TIMESTEP] = play_timestep, [TIMESTAMPED] = play_timestamped, [RING] = play_ring,
    };
    rtic_callbacks callbacks = {.discover_object = take_discovery,
                                .reflect_attribute_values = take_reflection,
                                .receive_interaction = take_interaction};
    require(self->rti, rtic_set_callbacks(self->rti, &callbacks, self));
    plays[self->trial->workload](self);
    self->score->end = seconds_now();
    drain(self);
    trial_meet();
    drain(self);
}
