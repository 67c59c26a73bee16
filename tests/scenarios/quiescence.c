/* The quiescence scenario and its benchmark. The target for time is left to them. */
#include "tests/scenarios/command.h"

enum { HEARTBEATS, RELIABLE, SETTLING };

FIXTURE(commands_set_up, commands_tear_down);

static json_int_t figure(const struct command *command, size_t mode, const char *name)
{
    const json_t *value = json_object_get(json_array_get(json_object_get(command->result, "modes"), mode), name);
    ck_assert_msg(json_is_integer(value), "no %s", name);
    return json_integer_value(value);
}

TEST(settling_ends_exact_and_silent_through_a_relay_that_does_its_worst)
{
    struct command *run =
        RUN(0, "scenarios/run quiescence --entities 400 --timeout 60 --duplication 40 --reordering 40 --json");
    expect_ok(run);
    ck_assert_int_gt(figure(run, SETTLING, "dropped"), 0);
    ck_assert_int_gt(figure(run, SETTLING, "duplicated"), 0);
    ck_assert_int_gt(figure(run, SETTLING, "reordered"), 0);
    ck_assert_int_eq(figure(run, SETTLING, "wrong_at_end"), 0);
    ck_assert_int_eq(figure(run, SETTLING, "overwritten"), 0);
    ck_assert_int_ge(figure(run, SETTLING, "sent"), figure(run, RELIABLE, "sent") + 40);
    ck_assert_int_eq(figure(run, RELIABLE, "received"), 2 * figure(run, RELIABLE, "sent"));
    ck_assert_int_eq(figure(run, RELIABLE, "bytes_at_rest"), 0);
    ck_assert_int_eq(figure(run, SETTLING, "messages_at_rest"), 0);
    ck_assert_int_gt(figure(run, HEARTBEATS, "messages_at_rest"), 0);
}
