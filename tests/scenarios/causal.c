/* The causal scenario. */
#include "tests/scenarios/command.h"

FIXTURE(commands_set_up, commands_tear_down);

TEST(the_observer_sees_the_hit_first_in_receive_order_alone)
{
    struct command *story = RUN(0, "scenarios/run causal --json");
    expect_ok(story);
    ck_assert_str_eq(json_text(json_object_get(story->result, "receive"), "first"), "hit");
    ck_assert_str_eq(json_text(json_object_get(story->result, "causal"), "first"), "fire");
    ck_assert_str_eq(json_text(json_object_get(story->result, "timestamp"), "first"), "fire");
    expect_output(story, "by a shot that nobody has fired.\n  The observer sees the aircraft fire");
    expect_output(story, "fire, after 1500 reports.\n  The observer sees the tank hit, after 1500 reports.\n");
}
