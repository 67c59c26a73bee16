/* An observer that has fallen behind hears of a shot and of its hit, and the hit is the more urgent.
 *
 * The observer takes no callbacks until the hit has reached rtid. Nothing that comes through the federation could tell
 * it when that is, so the tank tells it through a pipe. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "scenarios/causal/engagement.h"
#include "scenarios/common/run.h"

/* More than rtid lets into the stream of one who is not reading, and less than would make it pause the aircraft. */
enum { REPORTS = 1500 };
enum { FIRE_TIME = 1, END_TIME = 3 };

static const struct program program = {
    .name = "causal",
    .description = "An aircraft fires at a tank, while an observer has a backlog of reports. \"Hit\" is more urgent\n"
                   "than \"fire\", so in receive order the observer sees the tank hit before the shot is fired. In\n"
                   "causal order and in timestamp order it does not.",
};

static enum ordering ordering;
static struct cue {
    int ends[2];
} observer_is_busy, hit_is_sent;

static void give_cue(struct federate *self, const struct cue *cue)
{
    must(self, rtic_wait_until_handled(self->rti));
    if (write(cue->ends[1], "", 1) != 1)
        federate_fail(self, "cannot write to a pipe: %s", strerror(errno));
}

static void await_cue(struct federate *self, const struct cue *cue)
{
    while (read(cue->ends[0], &(char){0}, 1) != 1)
        federate_sleep(self, 0); /* A signal has come, and this ends the federate if it was told to stop. */
}

static void ask_to_advance(struct federate *self, int64_t time)
{
    if (ordering == TIMESTAMP)
        must(self, rtic_time_advance_request(self->rti, rtic_integer_time(time)));
}

static void await(struct engagement *engagement, enum event event, int32_t count)
{
    while (engagement->received[event] < count)
        federate_tick(engagement->self, "the engagement to go on");
}

static void play_aircraft(struct engagement *engagement)
{
    await_cue(engagement->self, &observer_is_busy);
    printf("  The aircraft sends %d reports, and then fires.\n", REPORTS);
    for (int i = 0; i < REPORTS; i++)
        engagement_send(engagement, REPORT);
    engagement_send(engagement, FIRE);
    ask_to_advance(engagement->self, END_TIME);
    await(engagement, HIT, 1);
}

static void play_tank(struct engagement *engagement)
{
    ask_to_advance(engagement->self, FIRE_TIME);
    await(engagement, FIRE, 1);
    federate_await_grant(engagement->self);
    puts("  The tank learns of the shot, and says that it has been hit.");
    engagement_send(engagement, HIT);
    ask_to_advance(engagement->self, END_TIME);
    give_cue(engagement->self, &hit_is_sent);
}

static void narrate(const struct engagement *engagement, enum event event)
{
    if (event == FIRE)
        printf("  The observer sees the aircraft fire, after %d reports.\n", engagement->received[REPORT]);
    else if (event == HIT)
        printf("  The observer sees the tank hit, after %d reports%s.\n", engagement->received[REPORT],
               engagement->early_hits ? ", by a shot that nobody has fired" : "");
}

static void play_observer(struct engagement *engagement)
{
    engagement->on_event = narrate;
    ask_to_advance(engagement->self, END_TIME);
    puts("  The observer is busy, so what is sent to it piles up in rtid.");
    give_cue(engagement->self, &observer_is_busy);
    await_cue(engagement->self, &hit_is_sent);
    await(engagement, HIT, 1);
    await(engagement, FIRE, 1);
    await(engagement, REPORT, REPORTS);
}

/* Returns what the observer saw. */
static json_t *play(struct federate *self)
{
    static void (*const parts[])(struct engagement *) = {
        [AIRCRAFT] = play_aircraft, [TANK] = play_tank, [OBSERVER] = play_observer};
    struct engagement engagement = {.self = self, .ordering = ordering};
    engagement_begin(&engagement);
    parts[self->index](&engagement);
    federate_await_grant(self);
    engagement_end(&engagement);
    json_t *all =
        federate_gather(self, json_pack("{ss si si}", "first", engagement.early_hits ? "hit" : "fire", "reports",
                                        engagement.received[REPORT], "out_of_turn", engagement.out_of_turn));
    json_t *seen = json_incref(json_array_get(all, OBSERVER));
    json_decref(all);
    return seen;
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    if (pipe(observer_is_busy.ends) != 0 || pipe(hit_is_sent.ends) != 0)
        run_fail("cannot make a pipe: %s", strerror(errno));
    json_t *result = json_object();
    bool ok = true;
    for (ordering = RECEIVE; ordering <= TIMESTAMP; ordering++) {
        printf("In %s order, with \"hit\" more urgent than \"fire\":\n", ordering_names[ordering]);
        struct federation_plan plan = engagement_plan(ordering, true, OBSERVER + 1);
        plan.play = play;
        json_t *seen = run_federation(&plan);
        ok &= strcmp(json_text(seen, "first"), ordering == RECEIVE ? "hit" : "fire") == 0 &&
              json_count(seen, "reports") == REPORTS && json_count(seen, "out_of_turn") == 0;
        json_object_set_new(result, ordering_names[ordering], seen);
        putchar('\n');
    }
    puts(ok ? "Check passed: the effect came before its cause in receive order alone."
            : "Check FAILED: the hit should come first in receive order alone, and every report once and in turn.");
    json_object_set_new(result, "ok", json_boolean(ok));
    return run_end(result);
}
