/* Each scenario and benchmark, from start to end. */
#include <string.h>

#include "scenarios/common/schemes.h"
#include "tests/scenarios/command.h"

#define SMALL_BATTLE "scenarios/run dogfight --json --tanks 60 --field 60 --steps 12"

FIXTURE(commands_set_up, commands_tear_down);

static const char *digest_of(const char *options)
{
    struct command *battle = RUN(0, SMALL_BATTLE "%s", options);
    expect_ok(battle);
    return json_text(battle->result, "digest");
}

TEST(hello_runs)
{
    expect_ok(RUN(0, "scenarios/run hello --json"));
}

TEST(dogfight_accounts_for_every_report)
{
    struct command *battle = RUN(0, SMALL_BATTLE);
    expect_ok(battle);
    expect_output(battle, "step 12 of 12");
    const json_int_t sent = (json_int_t)60 * 12, delivered = json_count(battle->result, "delivered");
    ck_assert_int_eq(json_count(battle->result, "sent"), sent);
    ck_assert_int_gt(delivered, 100);
    ck_assert_int_eq(json_count(battle->result, "expected"), delivered);
    ck_assert_int_eq(json_count(battle->result, "spared"), sent * 5 - delivered);
    ck_assert_uint_eq(json_array_size(json_object_get(battle->result, "federates")), 6);
}

TEST(sensors_that_cover_the_field_hear_every_enemy_or_everyone)
{
    ck_assert_int_eq(json_count(RUN(0, SMALL_BATTLE " --sensor 60")->result, "delivered"), 2160); /* 720 x 3 */
    ck_assert_int_eq(json_count(RUN(0, SMALL_BATTLE " --sensor 60 --dimensions 2")->result, "spared"), 0);
}

TEST(on_a_field_of_metres_the_edges_of_sensors_decide)
{
    expect_ok(RUN(0, SMALL_BATTLE " --field 0.012 --sensor 0.001 --speed 0.003 --federates 13"));
}

TEST(the_digest_depends_on_the_seed_and_not_on_timing)
{
    const char *digest = digest_of("");
    ck_assert_uint_eq(strlen(digest), 16);
    ck_assert_str_eq(digest_of(" --jitter 2"), digest);
    ck_assert_str_eq(digest_of(" --jitter 5"), digest);
    ck_assert_str_eq(digest_of(" --ddm-timing bounded"), digest);
    ck_assert_str_eq(digest_of(" --ddm-timing bounded --jitter 3"), digest);
    ck_assert_str_ne(digest_of(" --seed 2"), digest);
}

TEST(the_groups_scheme_gets_a_regular_map)
{
    const json_t *result = RUN(0, SMALL_BATTLE " --ddm groups --grid-cells 20")->result;
    ck_assert_str_eq(json_text(result, "digest"), digest_of(""));
    ck_assert_int_eq(json_count(json_object_get(result, "counters"), "groups_peak"), 400);
}

TEST_LOOP(every_scheme_gives_the_same_digest_in_either_order, SCHEME_COUNT)
{
    const char *digest = digest_of("");
    for (int receive = 0; receive < 2; receive++) {
        struct command *battle = RUN(0, SMALL_BATTLE " --jitter 1 --grid-cells 20 --ddm %s --order %s",
                                     scheme_names[_i], receive ? "receive" : "timestamp");
        ck_assert_str_eq(json_text(battle->result, "ddm"), scheme_names[_i]);
        ck_assert_str_eq(json_text(battle->result, "digest"), digest);
    }
}

TEST(receive_order_loses_nothing_under_any_timing)
{
    const char *digest = digest_of("");
    ck_assert_str_eq(digest_of(" --order receive --ddm-timing wall-clock --jitter 2"), digest);
    ck_assert_str_eq(digest_of(" --order receive --ddm-timing bounded"), digest);
}

static const json_t *counters_of(const char *options)
{
    return json_object_get(RUN(0, SMALL_BATTLE "%s", options)->result, "counters");
}

TEST(the_counters_follow_the_grid_and_the_traffic)
{
    const json_t *coarse = counters_of(" --ddm fixed-grid --grid-cells 3");
    const json_t *fine = counters_of(" --ddm fixed-grid --grid-cells 30");
    ck_assert_int_eq(json_count(coarse, "groups_peak"), 18); /* 3 x 3 x 2 teams */
    ck_assert_int_eq(json_count(fine, "groups_created"), 1800);
    ck_assert_int_gt(json_count(coarse, "irrelevant_candidates"), json_count(fine, "irrelevant_candidates"));
    ck_assert_int_lt(json_count(coarse, "control_messages"), json_count(fine, "control_messages"));
    ck_assert_int_gt(json_count(fine, "ddm_time_ns"), 0);
    ck_assert_int_gt(json_count(fine, "bytes_delivered"), 0);
    ck_assert_int_eq(json_count(counters_of(" --sensor 0"), "bytes_delivered"), 0);
}

/* With two federates, a report that nobody is due is one that is not delivered. */
TEST_LOOP(senders_keep_exactly_the_unwanted_reports_off_the_wire, 2)
{
    const char *scheme = _i == 0 ? "agent" : "optimized-grid";
    const json_t *result = RUN(0, SMALL_BATTLE " --federates 2 --sensor 4 --order receive --ddm %s", scheme)->result;
    ck_assert_int_gt(json_count(result, "spared"), 0);
    ck_assert_int_eq(json_count(json_object_get(result, "counters"), "kept_off_wire"), json_count(result, "spared"));
}

/* In each step somebody is first, and reports before the enemy's sensors have moved. */
TEST(wall_clock_ddm_fails_the_check)
{
    struct command *battle = RUN(1, SMALL_BATTLE " --ddm-timing wall-clock --steps 60 --speed 20 --jitter 1");
    ck_assert(json_is_false(json_object_get(battle->result, "ok")));
    ck_assert_int_gt(json_count(json_object_get(battle->result, "faults"), "missing"), 0);
    expect_output(battle, "never came, though a sensor covered it");
    expect_output(battle, "expected of wall-clock DDM");
}

TEST(the_late_subscriber_loses_the_report_only_in_wall_clock_mode)
{
    struct command *story = RUN(0, "scenarios/run late-subscriber --json");
    expect_ok(story);
    const char *lines[] = {"With wall-clock",    "Red runs ahead",         "Only now",
                           "the report is lost", "With synchronized",      "Red runs ahead",
                           "Only now",           "\"km 50\" for time 10.", "knows where red is"};
    const char *rest = story->output;
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        rest = strstr(rest, lines[i]);
        ck_assert_msg(rest, "\"%s\" is missing or out of turn", lines[i]);
    }
}

/* Whether memory is flat is for the full benchmark to say. */
TEST(the_memory_benchmark_samples_and_judges)
{
    struct command *bench = RUN(0, "bench/run memory --json --steps 200 --limit 100");
    expect_ok(bench);
    ck_assert_uint_eq(json_array_size(json_object_get(bench->result, "samples")), 11);
    expect_output(bench, "laggard received 800 updates, 400 interactions and 20 removals, and retracted 20");
    expect_output(RUN(1, "bench/run memory --steps 20 --limit 0.1"), "memory is not flat");
}

TEST(realtime_loses_and_reorders_nothing)
{
    expect_ok(RUN(0, "scenarios/run realtime --json --bulk 500"));
}
