/* Federates that enable, disable, join or resign in mid-run. */
#include "tests/support/transcript.h"

FIXTURE(world_begin, world_end);

TEST(a_new_regulator_is_moved_up_to_where_it_cannot_send_into_the_past)
{
    struct actor *ahead = join_constrained("ahead"), *late = join("late");
    request_advance(ahead, 40);
    publish_interaction(late, "Ping");
    time_call(late, CALL_ENABLE_TIME_REGULATION, 0);
    EXPECT(late, "timeRegulationEnabled 40");
    OUTCOME_IS(late, E_INVALID_LOGICAL_TIME, try_interact(late, "Ping", "", 0, 40));
    interact(late, "Ping", "", 0, 41);
}

TEST(a_new_regulator_whose_lookahead_reaches_far_enough_stays_where_it_is)
{
    request_advance(join_constrained("ahead"), 40);
    struct actor *late = join("late");
    time_call(late, CALL_ENABLE_TIME_REGULATION, 41);
    EXPECT(late, "timeRegulationEnabled 0");
}

TEST(a_new_regulator_gets_the_messages_that_it_is_moved_past)
{
    struct actor *sender = join_with_both("sender", 1), *late = join_constrained("late");
    publish_interaction(sender, "Ping");
    subscribe_interaction(late, "Ping", 0);
    interact(sender, "Ping", "", 0, 3);
    interact(sender, "Ping", "", 0, 30);
    request_advance(sender, 10);
    time_call(late, CALL_ENABLE_TIME_REGULATION, 1);
    EXPECT(late, "receive Ping @3; timeRegulationEnabled 10");
}

TEST(a_federate_ahead_of_the_regulators_waits_to_become_constrained)
{
    struct actor *regulator = join_regulating("regulator", 1), *ahead = join("ahead");
    request_advance(ahead, 10);
    MUST(ahead, CALL_ENABLE_TIME_CONSTRAINED, NOTHING);
    EXPECT(ahead, "grant 10");
    OUTCOME_IS(ahead, E_REQUEST_FOR_TIME_CONSTRAINED_PENDING, try_time_call(ahead, CALL_TIME_ADVANCE_REQUEST, 11));
    REFUSED(ahead, E_REQUEST_FOR_TIME_CONSTRAINED_PENDING, CALL_ENABLE_TIME_CONSTRAINED, NOTHING);
    request_advance(regulator, 9);
    EXPECT(ahead, "timeConstrainedEnabled 10");
}

TEST_LOOP(the_others_go_on_when_a_regulator_leaves, 3)
{
    struct actor *regulator = join_regulating("regulator", 1), *waiter = join_constrained("waiter");
    publish_interaction(regulator, "Ping");
    subscribe_interaction(waiter, "Ping", 0);
    interact(regulator, "Ping", "", 0, 5);
    request_advance(waiter, 10);
    if (_i == 0)
        MUST(regulator, CALL_DISABLE_TIME_REGULATION, NOTHING);
    else if (_i == 1)
        resign(regulator, RESIGN_NO_ACTION);
    else
        actor_drop(regulator);
    EXPECT(waiter, "receive Ping @5; grant 10");
}

TEST(ending_the_constraint_delivers_the_queue_in_receive_order)
{
    struct actor *regulator = join_regulating("regulator", 1), *waiter = join_constrained("waiter");
    publish_interaction(regulator, "Ping");
    subscribe_interaction(waiter, "Ping", 0);
    interact(regulator, "Ping", "", 0, 50);
    interact(regulator, "Ping", "", 0, 5);
    request_advance(waiter, 10);
    MUST(waiter, CALL_DISABLE_TIME_CONSTRAINED, NOTHING);
    EXPECT(waiter, "receive Ping @5 (ro); receive Ping @50 (ro); grant 10");
    constrain(join("bystander"));
    request_advance(regulator, 20);
    constrain(waiter);
    request_advance(regulator, 60);
    request_advance(waiter, 60);
    EXPECT(waiter, "grant 60");
}

TEST(a_model_can_forbid_grants_while_nobody_regulates)
{
    world.fom = battlefield_with_switches("<nonRegulatedGrant isEnabled='false'/>");
    struct actor *waiter = join_constrained("waiter");
    request_advance(waiter, 10);
    EXPECT(waiter, "");
    join_regulating("regulator", 11);
    EXPECT(waiter, "grant 10");
}

TEST(enabling_or_disabling_twice_is_refused)
{
    struct actor *a = join("a");
    REFUSED(a, E_TIME_REGULATION_IS_NOT_ENABLED, CALL_DISABLE_TIME_REGULATION, NOTHING);
    REFUSED(a, E_TIME_REGULATION_IS_NOT_ENABLED, CALL_QUERY_LOOKAHEAD, NOTHING);
    OUTCOME_IS(a, E_TIME_REGULATION_IS_NOT_ENABLED, try_time_call(a, CALL_MODIFY_LOOKAHEAD, 1));
    REFUSED(a, E_TIME_CONSTRAINED_IS_NOT_ENABLED, CALL_DISABLE_TIME_CONSTRAINED, NOTHING);
    regulate(a, 1);
    constrain(a);
    OUTCOME_IS(a, E_TIME_REGULATION_ALREADY_ENABLED, try_time_call(a, CALL_ENABLE_TIME_REGULATION, 1));
    REFUSED(a, E_TIME_CONSTRAINED_ALREADY_ENABLED, CALL_ENABLE_TIME_CONSTRAINED, NOTHING);
}

TEST(a_new_regulator_cannot_add_to_a_time_that_has_been_delivered_in_mid_advance)
{
    struct actor *regulator = join_regulating("regulator", 1), *logger = join_constrained("logger");
    struct actor *late = join("late");
    publish_interaction(regulator, "Ping");
    publish_interaction(late, "Ping");
    subscribe_interaction(logger, "Ping", 0);
    interact(regulator, "Ping", "", 0, 3);
    request_advance(regulator, 5);
    request_advance(logger, 100);
    EXPECT(logger, "receive Ping @3");
    regulate(late, 0);
    OUTCOME_IS(late, E_INVALID_LOGICAL_TIME, try_interact(late, "Ping", "", 0, 3));
}
