/* Faults of time management that users have met in other RTIs. */
#include <float.h>

#include "tests/support/transcript.h"

FIXTURE(world_begin, world_end);

static struct actor *publishing(struct actor *actor)
{
    publish_interaction(actor, "Ping");
    return actor;
}

static struct actor *subscribed(struct actor *actor)
{
    subscribe_interaction(actor, "Ping", 0);
    return actor;
}

TEST(a_lagging_senders_earlier_message_comes_first)
{
    struct actor *a = publishing(join_regulating("a", 1)), *b = publishing(join_regulating("b", 1));
    struct actor *c = subscribed(join_constrained("c"));
    request_advance(c, 100);
    interact(a, "Ping", "", 0, 50);
    request_advance(a, 100);
    EXPECT(c, "");
    interact(b, "Ping", "", 0, 10);
    request_advance(b, 100);
    EXPECT(c, "receive Ping @10; receive Ping @50; grant 100");
}

TEST(a_next_message_request_to_the_final_time_is_granted_at_the_message)
{
    struct actor *waiter = subscribed(join_with_both("waiter", 1)), *peer = publishing(join_with_both("peer", 1));
    request_next_message(waiter, DBL_MAX);
    interact(peer, "Ping", "", 0, 5);
    EXPECT(waiter, "");
    request_advance(peer, 5);
    EXPECT(waiter, "receive Ping @5; grant 5");
}

TEST(with_zero_lookahead_an_available_grant_leaves_its_time_open)
{
    struct actor *a = subscribed(publishing(join_with_both("a", 0))), *b = subscribed(join_with_both("b", 0));
    time_call(b, CALL_NEXT_MESSAGE_REQUEST_AVAILABLE, 20);
    time_call(a, CALL_NEXT_MESSAGE_REQUEST_AVAILABLE, 7);
    EXPECT(a, "grant 7");
    interact(a, "Ping", "", 0, 7);
    time_call(a, CALL_NEXT_MESSAGE_REQUEST_AVAILABLE, 7);
    EXPECT(a, "grant 7");
    EXPECT(b, "receive Ping @7; grant 7");
}

TEST_LOOP(a_joiner_never_passes_a_regulator_that_is_enabled_meanwhile, 3)
{
    struct actor *regulator = publishing(join("regulator"));
    if (_i == 0)
        regulate(regulator, 2);
    struct actor *joiner = join("joiner");
    if (_i == 1)
        regulate(regulator, 2);
    constrain(joiner);
    if (_i == 2)
        regulate(regulator, 2);
    request_advance(joiner, 2);
    EXPECT(joiner, "");
    request_advance(regulator, 1);
    EXPECT(joiner, "grant 2");
}

TEST(both_kinds_of_subscriber_get_the_time_and_the_right_order_types)
{
    struct actor *sender = join_regulating("sender", 1), *constrained = join_constrained("c"), *other = join("u");
    subscribe_attributes(constrained, "Vehicle", "Position", 0);
    subscribe_attributes(other, "Vehicle", "Position", 0);
    update(sender, spawn_tank(sender, "t", 0), "Position=p", 3);
    request_advance(sender, 3);
    request_advance(constrained, 3);
    const Hla__Delivery *ordered = constrained->callbacks.items[2].arguments,
                        *unordered = other->callbacks.items[1].arguments;
    ck_assert_int_eq(ordered->sent_order, HLA__ORDER_TYPE__TIMESTAMP);
    ck_assert_int_eq(unordered->sent_order, HLA__ORDER_TYPE__TIMESTAMP);
    EXPECT(constrained, "discover t Vehicle; reflect t Position=p @3; grant 3");
    EXPECT(other, "discover t Vehicle; reflect t Position=p @3 (ro)");
}

TEST_LOOP(three_federates_reach_the_final_time_and_resign, 2)
{
    world.time_type = _i ? "HLAinteger64Time" : "HLAfloat64Time";
    struct actor *actors[3] = {join_with_both("a", 1), join_with_both("b", 1e6)};
    request_advance(actors[0], 1000);
    EXPECT(actors[0], "grant 1000");
    actors[2] = join_with_both("late", 0);
    for (int i = 0; i < 3; i++)
        request_advance(actors[i], DBL_MAX);
    for (int i = 0; i < 3; i++) {
        EXPECT(actors[i], _i ? "grant 9.22337e+18" : "grant 1.79769e+308");
        OUTCOME_IS(actors[i], E_INVALID_LOGICAL_TIME, try_interact(publishing(actors[i]), "Ping", "", 0, DBL_MAX));
    }
    for (int i = 0; i < 3; i++)
        resign(actors[i], RESIGN_NO_ACTION);
}
