/* The soak, chaos, overload and watch benchmarks, in small. The full runs judge memory and speed. */
#include "tests/scenarios/command.h"

FIXTURE(commands_set_up, commands_tear_down);

TEST(the_soak_leaves_no_descriptors_and_fails_past_its_memory_limit)
{
    struct command *soak = RUN(1, "bench/run soak --seconds 0.001 --rounds 3 --resume-timeout 0.1 --limit 0.1 --json");
    expect_output(soak, "not both flat");
    ck_assert_int_eq(json_count(soak->result, "killed"), 6);
    ck_assert_int_eq(json_count(soak->result, "resumed"), 6);
    ck_assert_int_eq(json_count(soak->result, "federations"), 3);
    ck_assert_double_eq(json_real_value(json_object_get(soak->result, "descriptor_ratio")), 1);
}

TEST(cuts_do_not_change_the_digest)
{
    struct command *chaos = RUN(0, "bench/run chaos --tanks 30 --steps 20 --bytes 8192 --cuts 20 --json");
    expect_ok(chaos);
    ck_assert_str_eq(json_text(chaos->result, "digest"), json_text(chaos->result, "undisturbed_digest"));
    ck_assert_int_gt(json_count(chaos->result, "cuts_in_handshake"), 0);
}

TEST(chaos_fails_with_too_few_cuts)
{
    expect_output(RUN(1, "bench/run chaos --tanks 6 --steps 1"), "too few cuts");
}

TEST(a_flood_pauses_its_sender_and_keeps_its_reader)
{
    struct command *overload = RUN(0, "bench/run overload --flood 4k --delay-limit 1000000 --json");
    const json_t *flood = json_array_get(json_object_get(overload->result, "floods"), 0);
    ck_assert_str_eq(json_text(flood, "senders"), "paused");
    ck_assert_str_eq(json_text(flood, "reader"), "kept");
}

TEST(overload_fails_past_its_memory_limit)
{
    expect_output(RUN(1, "bench/run overload --flood 4k --memory-limit 1 --still-for 0.001"), "too much memory");
}

TEST(the_watcher_looks_in_each_of_its_spells_and_a_missed_limit_fails)
{
    struct command *watch =
        RUN(1, "bench/run watch --objects 50 --rounds 2 --seconds 0.001 --period 0.002 --limit 1000 --json");
    expect_output(watch, "Check FAILED");
    ck_assert_int_eq(json_count(watch->result, "looks"), 2);
}
