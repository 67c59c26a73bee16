#include "bench/ordering/trial.h"

#include "scenarios/common/run.h"

static const struct trial *trial;

static int32_t expected(const struct federate *self, enum event event)
{
    if (trial->coupling != MIXED)
        return event == REPORT ? (int32_t)(trial->steps * (trial->federates - 1)) : 0;
    if (self->index == (event == HIT ? TANK : AIRCRAFT))
        return 0;
    return (int32_t)(event == REPORT ? trial->steps : trial->steps / trial->fire_interval);
}

static bool has_everything(const struct engagement *engagement)
{
    for (enum event event = REPORT; event < EVENT_KINDS; event++)
        if (engagement->received[event] < expected(engagement->self, event))
            return false;
    return true;
}

static void answer_fire(struct engagement *engagement)
{
    while (engagement->self->index == TANK && engagement->sent[HIT] < engagement->received[FIRE])
        engagement_send(engagement, HIT);
}

static void send_for_step(struct engagement *engagement, int64_t step)
{
    bool is_aircraft = engagement->self->index == AIRCRAFT;
    if (trial->coupling != MIXED || is_aircraft)
        engagement_send(engagement, REPORT);
    if (trial->coupling == MIXED && is_aircraft && step % trial->fire_interval == 0)
        engagement_send(engagement, FIRE);
    answer_fire(engagement);
}

static bool has_heard_from_all(const struct engagement *engagement, int64_t step)
{
    int64_t heard = 0;
    for (size_t sender = 0; sender < MOST_FEDERATES; sender++)
        heard += engagement->latest[sender][REPORT] >= step;
    return heard == trial->federates - 1;
}

static void end_step(struct engagement *engagement, int64_t step)
{
    struct federate *self = engagement->self;
    if (trial->ordering == TIMESTAMP) {
        federate_advance(self, step);
    } else if (trial->coupling == CLOSE) {
        while (!has_heard_from_all(engagement, step))
            federate_tick(self, "the others' reports");
    } else {
        must(self, rtic_tick(self->rti, 0));
    }
}

static void take_steps(struct engagement *engagement)
{
    for (int64_t step = 1; step <= trial->steps; step++) {
        if (trial->work_ms > 0)
            federate_sleep(engagement->self, (double)trial->work_ms / 1e3);
        send_for_step(engagement, step);
        end_step(engagement, step);
    }
    answer_fire(engagement);
    if (trial->ordering == TIMESTAMP)
        federate_advance(engagement->self, trial->steps + 1);
    while (!has_everything(engagement)) {
        federate_tick(engagement->self, "the last messages");
        answer_fire(engagement);
    }
}

static json_t *play(struct federate *self)
{
    struct engagement engagement = {.self = self, .ordering = trial->ordering};
    engagement_begin(&engagement);
    double start = seconds_now();
    take_steps(&engagement);
    double end = seconds_now();
    federate_synchronize(self, "all have finished");
    engagement_end(&engagement);
    for (enum event event = REPORT; event < EVENT_KINDS; event++)
        if (engagement.out_of_turn > 0 || engagement.received[event] != expected(self, event))
            federate_fail(self, "messages were repeated or out of turn in %s order", ordering_names[trial->ordering]);
    return federate_gather(self, json_pack("{sf sf si}", "start", start, "end", end, "early", engagement.early_hits));
}

struct outcome trial_run(const struct trial *wanted)
{
    trial = wanted;
    struct federation_plan plan = engagement_plan(trial->ordering, trial->lanes, (size_t)trial->federates);
    plan.play = play;
    json_t *reports = run_federation(&plan);
    double first_start = seconds_now(), last_end = 0;
    for (size_t i = 0; i < json_array_size(reports); i++) {
        double start = json_real_value(json_object_get(json_array_get(reports, i), "start"));
        double end = json_real_value(json_object_get(json_array_get(reports, i), "end"));
        first_start = start < first_start ? start : first_start;
        last_end = end > last_end ? end : last_end;
    }
    struct outcome outcome = {last_end - first_start, json_sum(reports, "early")};
    json_decref(reports);
    if (outcome.early_hits > 0 && !(trial->ordering == RECEIVE && trial->lanes))
        run_fail("a hit came before its fire in %s order", ordering_names[trial->ordering]);
    return outcome;
}
