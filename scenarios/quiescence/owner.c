/* The federate that owns every entity. The three modes differ only in prepare() and send_heartbeats(). */
#include <stdlib.h>

#include "scenarios/quiescence/board.h"

#define STEP_SECONDS 0.02

struct owned {
    struct entity entity;
    rtic_object object;
    double sent_at;
};

struct owner {
    struct federate *self;
    rtic_attribute attribute;
    struct owned *entities;
    int64_t sent;
};

static double timeout_seconds(void)
{
    return (double)board->trial.timeout * MILLISECOND;
}

static void prepare(struct owner *owner)
{
    struct federate *self = owner->self;
    const struct trial *trial = &board->trial;
    rtic_object_class entity_class = federate_object_class(self, "Entity");
    owner->attribute = federate_attribute(self, entity_class, "state");
    must(self, rtic_publish_attributes(self->rti, entity_class, &owner->attribute, 1));
    if (trial->mode == SETTLING)
        must(self, rtic_enable_settling(self->rti, entity_class, NULL, 0, timeout_seconds()));
    if (trial->mode == RELIABLE) {
        rtic_transportation reliable;
        must(self, rtic_get_transportation_handle(self->rti, "HLAreliable", &reliable));
        must(self,
             rtic_change_default_attribute_transportation(self->rti, entity_class, &owner->attribute, 1, reliable));
    }
    for (int32_t i = 0; i < trial->entities; i++) {
        owner->entities[i].entity = entity_laid_down(trial->seed, i, i < mover_count(trial));
        board->truths[i].latest = owner->entities[i].entity.announced;
        must(self, rtic_register_object(self->rti, entity_class, NULL, &owner->entities[i].object));
    }
}

static void announce(struct owner *owner, struct owned *owned, double now)
{
    uint8_t room[STATE_SIZE];
    rtic_attribute_value value = {owner->attribute, state_write(&owned->entity.announced, room)};
    must(owner->self, rtic_update_attribute_values(owner->self->rti, owned->object, &value, 1, NULL));
    owned->sent_at = now;
    owner->sent++;
}

static void move_entities(struct owner *owner, int32_t step, double now)
{
    board->step_began[step] = now;
    for (int64_t i = 0, movers = mover_count(&board->trial); i < movers; i++) {
        if (!entity_step(&owner->entities[i].entity, step))
            continue;
        board->truths[i].latest = owner->entities[i].entity.announced;
        board->truths[i].changes |= UINT32_C(1) << step;
        announce(owner, &owner->entities[i], now);
    }
}

static void send_heartbeats(struct owner *owner, double now)
{
    double silent_since = now - timeout_seconds();
    for (int64_t i = 0; i < board->trial.entities; i++)
        if (owner->entities[i].sent_at <= silent_since + STEP_SECONDS / 2)
            announce(owner, &owner->entities[i], now);
}

/* In step 0 nothing moves. */
static void take_step(struct owner *owner, int32_t step)
{
    struct federate *self = owner->self;
    double now = seconds_now();
    must(self, rtic_begin_batch(self->rti));
    if (step > 0)
        move_entities(owner, step, now);
    if (board->trial.mode == HEARTBEATS)
        send_heartbeats(owner, now);
    must(self, rtic_end_batch(self->rti));
    federate_sleep(self, 0); /* which notices that the run is over */
    do
        must(self, rtic_tick(self->rti, now + STEP_SECONDS - seconds_now()));
    while (seconds_now() < now + STEP_SECONDS);
}

static void rest_until(struct owner *owner, double moment)
{
    while (seconds_now() < moment || rtic_sleep_limit(owner->self->rti) < RTIC_FOREVER)
        take_step(owner, 0);
}

static int64_t settling_updates(struct federate *self)
{
    rtic_counters *counters;
    must(self, rtic_query_counters(self->rti, &counters));
    int64_t count = (int64_t)rtic_find_counter(counters, "own_settling_updates")->value;
    free(counters);
    return count;
}

static struct count count_now(const struct owner *owner, int64_t settled)
{
    return (struct count){
        .sent = owner->sent + settled, .stream_bytes = stream_bytes(), .datagram_bytes = board->relay.bytes};
}

void play_owner(struct federate *self)
{
    const struct trial *trial = &board->trial;
    struct owner owner = {.self = self, .entities = allocate((size_t)trial->entities, sizeof *owner.entities)};
    prepare(&owner);
    federate_synchronize(self, "registered");
    get_ready(self);
    while (board->counting < RECEIVERS)
        federate_sleep(self, MILLISECOND);

    board->relay.on = true;
    struct count at_start = count_now(&owner, 0);
    double start = seconds_now();
    for (int64_t i = 0; i < trial->entities; i++) /* so that the heartbeats are spread evenly */
        owner.entities[i].sent_at = start - timeout_seconds() * (double)i / (double)trial->entities;
    for (int32_t step = 1; step <= MOVING_STEPS; step++)
        take_step(&owner, step);
    rest_until(&owner, board->step_began[MOVING_STEPS] + timeout_seconds() + (double)trial->transit * MILLISECOND);

    int64_t settled = settling_updates(self);
    board->resting = true;
    federate_synchronize(self, "at rest");
    struct count at_rest = count_now(&owner, settled);
    rest_until(&owner, seconds_now() + timeout_seconds());
    struct count at_end = count_now(&owner, settled);
    board->ended = true;
    stop_counting(self, at_start, at_rest, at_end);
    int64_t settled_at_rest = settling_updates(self) - settled;
    board->whole.sent += settled_at_rest;
    board->at_rest.sent += settled_at_rest;
    free(owner.entities);
}
