#include "tests/model/run.h"

#include "tests/model/checker.h"
#include "tests/model/driver.h"
#include "tests/model/generator.h"
#include "tests/model/leftovers.h"
#include "tests/model/rules.h"
#include "tests/model/trace.h"
#include "tests/support/arguments.h"
#include "tests/support/reload.h"

enum { FREE_TURNS = 300, TURNS_EACH = 60, INTERLEAVINGS = 3, ACTIONS_PER_RELOAD = 400 };

/* No setting here may change what is delivered. Each run takes one value of each, and one matching scheme. */
static const struct {
    const char *key, *values[12];
} variations[] = {
    {"grid-cells", {"1", "2", "3", "8", "16"}},
    {"coverage-threshold", {"0", "25", "60", "100"}},
};

static struct style style;
static struct dice programs[MOST_FEDERATES], scheduler, reloads;

static void set(const char *key, const char *value)
{
    struct setting_problem problem;
    trace("%s = %s\n", key, value);
    REQUIRE(federation_settings_set(&world.presets.general, key, value, &problem), "%s", problem.message);
}

/* Its cells have no round edges, and its groups are concave and in parts. */
static struct group_map *some_map(void)
{
    static const char text[] = "grid,X,Y\na,a,b,*,a,c,c\na,b,b,*,*,c,a\na,a,b,c,c,c,*";
    static struct group_map *map;
    if (!map)
        map = group_map_parse("map", (const uint8_t *)text, sizeof text - 1, &(struct text_problem){0});
    return map;
}

static void begin(struct dice *dice)
{
    world_begin();
    reloads.state = ~scheduler.state;
    world.time_type = roll(dice, 2) ? "HLAinteger64Time" : "HLAfloat64Time";
    model_begin(!style.bounded && roll(dice, 4) == 0);
    if (model.delays_evaluation)
        world.fom = battlefield_with_switches("<delaySubscriptionEvaluation isEnabled='true'/>");
    trace("%s%s\n", world.time_type, model.delays_evaluation ? ", delaySubscriptionEvaluation" : "");
    set("ddm-timing", style.bounded ? "bounded" : "synchronized");
    for (size_t i = 0; i < sizeof variations / sizeof *variations; i++) {
        int count = 1;
        while (variations[i].values[count])
            count++;
        set(variations[i].key, variations[i].values[roll(&scheduler, count)]);
    }
    int schemes = 1;
    while (all_schemes[schemes])
        schemes++;
    set("ddm", all_schemes[roll(&scheduler, schemes)]->name);
    if (world.presets.general.ddm.scheme == &scheme_groups)
        world.presets.general.group_map = some_map();
    driver_begin();
}

static bool breaks_the_bound(const struct action *action)
{
    const struct model_federate *f = &model.federates[action->federate];
    bool changes_interest = action->verb == MOVE || action->verb == SUBSCRIBE || action->verb == UNSUBSCRIBE;
    return style.bounded && changes_interest && f->constrained &&
           (action->time == NO_TIME ? f->time : action->time) <= model.latest_stamp;
}

static void perform(struct action action)
{
    trace_action(&action);
    enum exception outcome = driver_call(&action);
    if (outcome == NO_EXCEPTION)
        model_apply(&action);
    else
        trace("    refused: %s\n", exception_name(outcome));
    REQUIRE(outcome == NO_EXCEPTION || breaks_the_bound(&action), "a proper call was refused");
    check_callbacks();
    if (roll(&reloads, ACTIONS_PER_RELOAD) == 0) {
        trace("saved and restored\n");
        reload_federation();
    }
}

static void perform_plain(enum verb verb, int federate)
{
    perform((struct action){.verb = verb, .federate = federate, .time = NO_TIME});
}

static void set_up(int federate)
{
    struct dice *dice = &programs[federate];
    for (int r = 0; r < REGIONS_EACH; r++)
        perform(random_region(dice, federate, r));
    if (style.advised && roll(dice, 3))
        perform_plain(ADVISE, federate);
    for (int i = 1 + roll(dice, 4); i > 0; i--)
        perform(random_subscription(dice, federate));
    for (int i = roll(dice, 3); i > 0 && model.object_count < MOST_OBJECTS; i--)
        perform(random_registration(dice, federate));
    if (roll(dice, 6))
        perform_plain(CONSTRAIN, federate);
    if (roll(dice, 5) && model.federates[federate].request == IDLE)
        perform((struct action){.verb = REGULATE, .federate = federate, .time = roll(dice, style.lookaheads)});
}

static void take_turn(int federate)
{
    struct action action;
    if (random_action(&programs[federate], &style, federate, &action))
        perform(action);
}

static int time_past_everything(void)
{
    int time = model.latest_stamp;
    for (int f = 0; f < model.federate_count; f++)
        time = greatest(time, furthest_time(f));
    return time + 20;
}

static bool advance_to_end(int federate, int end)
{
    const struct model_federate *f = &model.federates[federate];
    if (f->joined && f->request == IDLE && f->time < end)
        perform((struct action){.verb = ADVANCE, .federate = federate, .request = TO_TIME, .time = end});
    return !f->joined || f->time >= end;
}

static void finish(int end)
{
    for (int done = 0, rounds = 0; done < model.federate_count; rounds++) {
        REQUIRE(rounds < 10 * MOST_FEDERATES, "deadlock: not every federate gets to the end");
        done = 0;
        for (int f = 0; f < model.federate_count; f++)
            done += advance_to_end(f, end);
    }
    check_end();
    REQUIRE(!leftovers(), "at the end rtid still keeps %s", leftovers());
}

static void seed_programs(struct dice *dice)
{
    for (int f = 0; f < MOST_FEDERATES; f++)
        programs[f].state = (uint64_t)roll(dice, INT32_MAX);
}

void run_freely(unsigned seed)
{
    scheduler.state = seed;
    style = random_style(&scheduler);
    seed_programs(&scheduler);
    begin(&scheduler);
    int founders = 2 + roll(&scheduler, 4);
    for (int turn = 0; turn < FREE_TURNS; turn++) {
        if (model.federate_count < founders || (model.federate_count < MOST_FEDERATES && !roll(&scheduler, 200))) {
            perform(random_join(&scheduler));
            set_up(model.federate_count - 1);
            continue;
        }
        int federate = roll(&scheduler, model.federate_count);
        for (int burst = 1 + roll(&scheduler, 3); burst > 0 && model.federates[federate].joined; burst--, turn++)
            take_turn(federate);
        if (model.federates[federate].joined && !roll(&scheduler, 8))
            check_galt(federate);
    }
    finish(time_past_everything());
    world_end();
}

/* The same federates every time, but each is given its handle, and those of its objects, in a different order. */
static int found_federation(struct dice *dice, int *turns_left)
{
    struct action joins[MOST_FEDERATES] = {0};
    struct dice seeds[MOST_FEDERATES] = {0};
    int count = 2 + roll(dice, 4);
    for (int i = 0; i < count; i++) {
        int place = roll(&scheduler, i + 1);
        joins[i] = joins[place];
        seeds[i] = seeds[place];
        joins[place] = (struct action){.verb = JOIN, .time = NO_TIME, .name = (char)('A' + i), .tanks = roll(dice, 2)};
        seeds[place].state = (uint64_t)roll(dice, INT32_MAX);
    }
    for (int f = 0; f < count; f++) {
        joins[f].federate = f;
        programs[f] = seeds[f];
        turns_left[f] = TURNS_EACH;
        perform(joins[f]);
    }
    return count;
}

/* Fills in what each constrained federate saw after the set-up, by its name. The caller frees the texts. */
static void run_programs(unsigned seed, int interleaving, char *transcripts[MOST_FEDERATES])
{
    struct dice dice = {~(uint64_t)seed};
    scheduler.state = (uint64_t)seed * INTERLEAVINGS + (unsigned)interleaving;
    style = random_style(&dice);
    style.repeatable = true;
    style.bounded = false;
    style.requests = (unsigned[]){1 << TO_TIME, 1 << NEXT, 1 << TO_TIME | 1 << NEXT}[roll(&dice, 3)];
    trace("Interleaving %d\n", interleaving);
    begin(&dice);
    int turns_left[MOST_FEDERATES], count = found_federation(&dice, turns_left);
    uint32_t first_callbacks[MOST_FEDERATES];
    for (int f = 0; f < count; f++)
        set_up(f);
    for (int f = 0; f < count; f++)
        first_callbacks[f] = driver_callback_count(f);

    for (int unfinished = count; unfinished > 0;) {
        int f = roll(&scheduler, count);
        for (int burst = 1 << roll(&scheduler, 5); burst > 0 && turns_left[f] > 0; burst--) {
            if (model.federates[f].request != IDLE)
                break;
            if (--turns_left[f] > 0) {
                take_turn(f);
            } else {
                advance_to_end(f, LAST_TIME);
                unfinished--;
            }
        }
    }
    finish(LAST_TIME);
    for (int f = 0; f < count; f++)
        if (model.federates[f].constrained)
            transcripts[model.federates[f].name[0] - 'A'] = strdup(driver_transcript(f, first_callbacks[f]));
    world_end();
}

static void compare(char name, const char *first, const char *again)
{
    if (strcmp(first, again) == 0)
        return;
    trace("%c saw at first: %s\n%c saw this time: %s\n", name, first, name, again);
    fail_run("%c's callbacks depend on the interleaving", name);
}

void run_repeatedly(unsigned seed)
{
    char *first[MOST_FEDERATES] = {0};
    run_programs(seed, 0, first);
    for (int interleaving = 1; interleaving < INTERLEAVINGS; interleaving++) {
        char *again[MOST_FEDERATES] = {0};
        run_programs(seed, interleaving, again);
        for (int i = 0; i < MOST_FEDERATES; i++) {
            if (first[i])
                compare((char)('A' + i), first[i], again[i]);
            free(again[i]);
        }
    }
    for (int i = 0; i < MOST_FEDERATES; i++)
        free(first[i]);
}
