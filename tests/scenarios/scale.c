/* The scale benchmark, and its indexed check against brute force. */
#include <math.h>
#include <stdlib.h>

#include "bench/scale/check.h"
#include "scenarios/common/schemes.h"
#include "tests/scenarios/command.h"

#define SMALL_SCALE "bench/run scale --json --small 100 --large 400 --contest 60 --steps 2 --rounds 1"

enum { STEPS = 3, KEEPER = 1 };

FIXTURE(commands_set_up, commands_tear_down);

static bool is_seen(const struct mover *mover, const struct swarm *watchers)
{
    for (const struct mover *watcher = watchers->movers; watcher < watchers->movers + watchers->count; watcher++) {
        int32_t reach = mover->reach[UPDATE_REGION] + watcher->reach[SUBSCRIPTION_REGION];
        if (abs(mover->place[0] - watcher->place[0]) <= reach && abs(mover->place[1] - watcher->place[1]) <= reach)
            return true;
    }
    return false;
}

static struct sightings brute_force(const struct population *population)
{
    struct sightings due = {0};
    struct swarm everyone = swarm_of_everyone(population), own = swarm_of_keeper(population, KEEPER);
    for (int32_t step = 1; step <= STEPS; step++) {
        swarm_step(&everyone);
        swarm_step(&own);
        for (size_t i = 0; i < everyone.count; i++) {
            const struct mover *mover = &everyone.movers[i];
            if (i - own.first >= own.count && is_seen(mover, &own))
                sightings_add(&due, (struct sighting){step, step, (int32_t)i, {mover->place[0], mover->place[1]}});
        }
    }
    free(everyone.movers);
    free(own.movers);
    ck_assert_uint_gt(due.count, 100);
    return due;
}

TEST_LOOP(the_indexed_check_agrees_with_brute_force, LAYOUTS)
{
    struct population population = {2001, 7, (enum layout)_i};
    struct sightings seen = brute_force(&population);
    struct sentence fault = {0};
    ck_assert_msg(check_sightings(&population, KEEPER, STEPS, &seen, &fault), "%s", fault.text);
    free(seen.items);
}

TEST_LOOP(the_indexed_check_fails_a_missing_extra_late_or_wrong_report, 4)
{
    struct population population = {400, 7, UNIFORM};
    struct sightings seen = brute_force(&population);
    seen.count -= _i == 0;
    if (_i == 1)
        sightings_add(&seen, seen.items[seen.count - 1]);
    seen.items[5].step += _i == 2;
    seen.items[5].place[1] += _i == 3;
    struct sentence fault = {0};
    ck_assert(!check_sightings(&population, KEEPER, STEPS, &seen, &fault));
    ck_assert_str_ne(fault.text, "");
    free(seen.items);
}

static double real_of(const json_t *object, const char *key)
{
    return json_real_value(json_object_get(object, key));
}

/* Whether a target is met is for the full benchmark to say. */
TEST(growth_is_the_ratio_of_the_medians)
{
    struct command *bench = RUN(0, SMALL_SCALE " --part growth");
    expect_ok(bench);
    const json_t *pair = json_object_get(json_object_get(bench->result, "medians"), "growth");
    const json_t *targets = json_object_get(bench->result, "targets"), *growth = json_object_get(targets, "growth");
    double ratio = real_of(json_array_get(pair, 1), "wall_ns") / real_of(json_array_get(pair, 0), "wall_ns");
    ck_assert_double_eq_tol(real_of(growth, "value"), ratio, 1e-6);
    ck_assert(json_is_true(json_object_get(growth, "met")) == (ratio <= 1.5));
    ck_assert_double_gt(real_of(json_object_get(targets, "peak_memory"), "value"), 1);
    ck_assert_uint_eq(json_object_size(targets), 2);
}

TEST(every_scheme_is_tried_against_auto)
{
    struct command *bench = RUN(0, SMALL_SCALE " --part rivals --layout mixed");
    for (size_t i = 0; i < SCHEME_COUNT; i++)
        expect_output(bench, scheme_names[i]);
    const json_t *final = json_object_get(json_object_get(bench->result, "medians"), "mixed");
    double best = fmin(real_of(json_array_get(final, 1), "ddm_ns"), real_of(json_array_get(final, 2), "ddm_ns"));
    ck_assert_str_eq(json_text(json_array_get(final, 0), "ddm"), "auto");
    ck_assert_double_eq_tol(real_of(json_object_get(json_object_get(bench->result, "targets"), "mixed"), "value"),
                            real_of(json_array_get(final, 0), "ddm_ns") / best, 1e-6);
}
