/* A federate that takes every reflection as it comes, and times how long it was behind the owner. */
#include <stdlib.h>
#include <string.h>

#include "scenarios/quiescence/board.h"

#define MICROSECONDS_PER_SECOND 1e6
#define LOOK_SECONDS 0.002

struct view {
    struct state held;
    double held_since;
};

struct receiver {
    struct view *views;
    int64_t received;
    double wrong_time;
};

/* Of the time for which it has had its present state, that during which the owner had a newer one. */
static double time_behind(const struct view *view, double now)
{
    uint32_t later_changes = board->truths[view->held.index].changes >> view->held.step >> 1;
    if (later_changes == 0)
        return 0;
    double outdated = board->step_began[view->held.step + 1 + __builtin_ctz(later_changes)];
    return now - (outdated > view->held_since ? outdated : view->held_since);
}

static void on_reflection(const rtic_reflection *event, void *context)
{
    struct federate *self = context;
    struct receiver *receiver = self->state;
    struct state state;
    if (event->value_count != 1 || !state_read(event->values[0].value, &state) || state.index < 0 ||
        state.index >= board->trial.entities || state.step < 0 || state.step > MOVING_STEPS)
        federate_fail(self, "a reflection of object %u is not an entity's state", event->object.id);
    receiver->received++;
    struct view *view = &receiver->views[state.index];
    if (memcmp(&state, &view->held, sizeof state) == 0)
        return;
    if (state.step < view->held.step)
        board->overwritten++;
    double now = seconds_now();
    receiver->wrong_time += time_behind(view, now);
    *view = (struct view){state, now};
}

/* An entity that is still wrong counts as wrong until now. */
static void post_results(const struct federate *self, struct receiver *receiver)
{
    const struct trial *trial = &board->trial;
    double now = seconds_now(), slowest = 0;
    for (int64_t i = 0; i < trial->entities; i++) {
        const struct view *view = &receiver->views[i];
        const struct state *truth = &board->truths[i].latest;
        bool exact = memcmp(&view->held, truth, sizeof *truth) == 0;
        double delay = truth->step > 0 ? (exact ? view->held_since : now) - board->step_began[truth->step] : 0;
        receiver->wrong_time += time_behind(view, now);
        board->wrong_at_end += !exact;
        board->late += !exact || delay > (double)(trial->timeout + trial->transit) * MILLISECOND;
        slowest = delay > slowest ? delay : slowest;
    }
    board->wrong_time += (int64_t)(receiver->wrong_time * MICROSECONDS_PER_SECOND);
    board->slowest_rest[self->index - 1] = (int64_t)(slowest * MICROSECONDS_PER_SECOND);
}

static struct count count_now(const struct receiver *receiver)
{
    return (struct count){.received = receiver->received, .stream_bytes = stream_bytes()};
}

static void receive_until(struct federate *self, const atomic_bool *signal)
{
    while (!*signal) {
        must(self, rtic_tick(self->rti, LOOK_SECONDS));
        federate_sleep(self, 0); /* which notices that the run is over */
    }
}

void play_receiver(struct federate *self)
{
    const struct trial *trial = &board->trial;
    struct receiver receiver = {.views = allocate((size_t)trial->entities, sizeof *receiver.views)};
    for (int32_t i = 0; i < trial->entities; i++)
        receiver.views[i].held = entity_laid_down(trial->seed, i, false).announced;
    self->state = &receiver;
    federate_set_callbacks(self, &(rtic_callbacks){.reflect_attribute_values = on_reflection});
    rtic_object_class entity_class = federate_object_class(self, "Entity");
    rtic_attribute attribute = federate_attribute(self, entity_class, "state");
    federate_synchronize(self, "registered");
    must(self, rtic_subscribe_attributes(self->rti, entity_class, &attribute, 1, NULL));
    get_ready(self);

    struct count at_start = count_now(&receiver);
    board->counting++;
    receive_until(self, &board->resting);
    federate_synchronize(self, "at rest");
    struct count at_rest = count_now(&receiver);
    receive_until(self, &board->ended);
    post_results(self, &receiver);
    stop_counting(self, at_start, at_rest, count_now(&receiver));
    federate_set_callbacks(self, &(rtic_callbacks){0});
    self->state = NULL;
    free(receiver.views);
}
