/* The groups benchmark. */
#include "tests/scenarios/command.h"

FIXTURE(commands_set_up, commands_tear_down);

TEST(groups_deliver_less_than_broadcast_and_irregular_ones_are_fewer)
{
    struct command *bench = RUN(0, "bench/run groups --vehicles 20 --steps 40 --json");
    expect_ok(bench);
    const json_t *broadcast = json_object_get(bench->result, "broadcast");
    const json_t *regular = json_object_get(bench->result, "regular");
    const json_t *irregular = json_object_get(bench->result, "irregular");
    ck_assert_int_eq(json_count(broadcast, "deliveries"), 8L * 7 * 20 * 40);
    ck_assert_int_gt(json_count(regular, "needed"), 0);
    ck_assert_int_lt(json_count(irregular, "deliveries"), json_count(broadcast, "deliveries") / 4);
    ck_assert_int_eq(json_count(regular, "groups"), 64L * 64);
    ck_assert_int_eq(json_count(irregular, "groups"), 1 + 48 + 16 * 16);
    ck_assert_int_lt(json_count(irregular, "membership_changes"), json_count(regular, "membership_changes"));
}

TEST(the_check_fails_without_fuzzy_grids)
{
    expect_output(RUN(1, "bench/run groups --steps 40 --check-interval 40 --uninflated"), "within range were missed");
}
