#include "tests/scenarios/command.h"

FIXTURE(commands_set_up, commands_tear_down);

TEST(an_update_crosses_once_and_only_to_a_site_that_wants_it)
{
    struct command *run = RUN(0, "scenarios/run sites --updates 20 --json");
    expect_ok(run);
    const json_t *narrow = json_object_get(run->result, "without_broad_receiver");
    ck_assert_int_eq(json_count(narrow, "crossed_to_east"), 20);
    ck_assert_int_eq(json_count(narrow, "reflected_in_east"), 160);
    ck_assert_int_eq(json_count(narrow, "crossed_to_west"), 0);
    ck_assert_int_eq(json_count(json_object_get(run->result, "with_broad_receiver"), "crossed_to_west"), 60);
}
