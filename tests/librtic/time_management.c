#include <inttypes.h>

#include "tests/librtic/world.h"

static rtic_object object;

static void start_with_integer_time(void)
{
    world_start_with(&(rtic_create_options){.time_type = RTIC_INTEGER64_TIME});
    object = share_tank();
    enable_time();
}

FIXTURE(start_with_integer_time, world_stop);

#define QUERY_GIVES(query, actor, expected)                        \
    do {                                                           \
        rtic_time queried;                                         \
        OK(query, (actor).rti, &queried);                          \
        ck_assert_int_eq(queried.type, (expected).type);           \
        ck_assert_int_eq(rtic_time_compare(queried, expected), 0); \
    } while (0)

static void advance_alice(int64_t time)
{
    OK(rtic_time_advance_request, alice.rti, rtic_integer_time(time));
    HEARD(alice, "grant %" PRId64 ";", time);
}

TEST(messages_come_in_timestamp_order_before_the_grant)
{
    shoot("b", AT(3));
    report(object, "a", AT(2));
    OK(rtic_delete_object, alice.rti, object, &(rtic_send_options){.time = rtic_float_time(4), .tag = BYTES("bye")});
    OK(rtic_time_advance_request, bob.rti, rtic_integer_time(5));
    HEARD_NOTHING(bob);
    ck_assert(rtic_awaiting_grant(bob.rti));
    advance_alice(5);
    HEARD(bob,
          "reflect %u %u=a @2 sent-TSO TSO;receive %u %u=b @3 sent-TSO TSO;remove %u #bye @4 sent-TSO TSO;grant 5;",
          object.id, position.id, fire.id, target.id, object.id);
    ck_assert(!rtic_awaiting_grant(bob.rti));
    ck_assert_int_eq(rtic_granted_time(bob.rti).integer64, 5);
    QUERY_GIVES(rtic_query_logical_time, bob, rtic_integer_time(5));
}

TEST(integer_time_is_exact_beyond_a_double)
{
    advance_alice((INT64_C(1) << 62) + 1);
    GIVES(RTIC_E_INVALID_LOGICAL_TIME, rtic_time_advance_request, bob.rti, rtic_float_time(1.5));
    ERROR_MENTIONS(bob.rti, "1.5 has no exact value in this federation's HLAinteger64Time");
    GIVES(RTIC_E_INVALID_LOGICAL_TIME, rtic_time_advance_request, bob.rti, rtic_float_time(0x1p63));
}

TEST(float_time_keeps_fractions)
{
    world_stop();
    world_start();
    declare_interests();
    enable_time();
    shoot("a", &(rtic_send_options){.time = rtic_float_time(1.5)});
    OK(rtic_time_advance_request, alice.rti, rtic_integer_time(2));
    OK(rtic_time_advance_request, bob.rti, rtic_float_time(2.5));
    HEARD(alice, "grant 2.0;");
    HEARD(bob, "receive %u %u=a @1.5 sent-TSO TSO;grant 2.5;", fire.id, target.id);
}

TEST_LOOP(only_the_available_requests_are_granted_at_the_bound, 4)
{
    rtic_status (*const requests[])(rtic_connection *, rtic_time) = {
        rtic_time_advance_request, rtic_next_message_request, rtic_time_advance_request_available,
        rtic_next_message_request_available};
    OK(requests[_i], bob.rti, rtic_integer_time(1));
    HEARD(bob, "%s", _i < 2 ? "" : "grant 1;");
}

TEST_LOOP(a_next_message_request_stops_at_the_message, 2)
{
    shoot("a", AT(3));
    advance_alice(9);
    QUERY_GIVES(rtic_query_galt, bob, rtic_integer_time(10));
    QUERY_GIVES(rtic_query_lits, bob, rtic_integer_time(3));
    OK(_i ? rtic_next_message_request : rtic_next_message_request_available, bob.rti, rtic_integer_time(8));
    HEARD(bob, "receive %u %u=a @3 sent-TSO TSO;grant 3;", fire.id, target.id);
}

TEST(a_flushed_message_can_be_retracted)
{
    rtic_retraction unseen, seen;
    shoot("a", &(rtic_send_options){.time = rtic_integer_time(5), .retraction = &unseen});
    shoot("b", &(rtic_send_options){.time = rtic_integer_time(6), .retraction = &seen});
    OK(rtic_retract, alice.rti, unseen);
    OK(rtic_flush_queue_request, bob.rti, rtic_integer_time(9));
    HEARD(bob, "receive %u %u=b @6 sent-TSO TSO;grant 1 optimistic 6;", fire.id, target.id);
    ck_assert_uint_eq(bob.heard.retraction.id, seen.id);
    OK(rtic_retract, alice.rti, seen);
    HEARD(bob, "retract %" PRIx64 ";", seen.id);
}

TEST(mistaken_requests_are_refused_at_once)
{
    advance_alice(5);
    GIVES(RTIC_E_LOGICAL_TIME_ALREADY_PASSED, rtic_time_advance_request, alice.rti, rtic_integer_time(4));
    OK(rtic_enable_time_constrained, alice.rti);
    GIVES(RTIC_E_REQUEST_FOR_TIME_CONSTRAINED_PENDING, rtic_time_advance_request, alice.rti, rtic_integer_time(6));
    OK(rtic_enable_time_regulation, bob.rti, rtic_integer_time(1));
    GIVES(RTIC_E_REQUEST_FOR_TIME_REGULATION_PENDING, rtic_time_advance_request, bob.rti, rtic_integer_time(6));
    settle();
    OK(rtic_time_advance_request, bob.rti, rtic_integer_time(50));
    GIVES(RTIC_E_IN_TIME_ADVANCING_STATE, rtic_next_message_request, bob.rti, rtic_integer_time(60));
    GIVES(RTIC_E_IN_TIME_ADVANCING_STATE, rtic_modify_lookahead, bob.rti, rtic_integer_time(2));
}

TEST(a_send_within_the_lookahead_is_refused)
{
    OK(rtic_modify_lookahead, alice.rti, rtic_integer_time(4));
    QUERY_GIVES(rtic_query_lookahead, alice, rtic_integer_time(4));
    shoot("a", AT(3));
    HEARD(alice, "refused sendInteractionWithTime %" PRIu64 " InvalidLogicalTime;", rtic_last_call_id(alice.rti));
}

TEST(disabling_regulation_frees_the_constrained)
{
    OK(rtic_time_advance_request, bob.rti, rtic_integer_time(7));
    OK(rtic_disable_time_regulation, alice.rti);
    HEARD(bob, "grant 7;");
    QUERY_GIVES(rtic_query_galt, bob, rtic_no_time());
    QUERY_GIVES(rtic_query_lits, bob, rtic_no_time());
}

TEST(an_unconstrained_federate_receives_at_once)
{
    OK(rtic_disable_time_constrained, bob.rti);
    shoot("a", AT(3));
    HEARD(bob, "receive %u %u=a @3 sent-TSO;", fire.id, target.id);
}

TEST(asynchronous_delivery_needs_no_advance)
{
    shoot("a", NULL);
    HEARD_NOTHING(bob);
    OK(rtic_enable_asynchronous_delivery, bob.rti);
    HEARD(bob, "receive %u %u=a;", fire.id, target.id);
    OK(rtic_disable_asynchronous_delivery, bob.rti);
    shoot("b", NULL);
    HEARD_NOTHING(bob);
}

TEST(order_types_can_be_changed)
{
    rtic_object later;
    OK(rtic_enable_asynchronous_delivery, bob.rti);
    OK(rtic_change_attribute_order, alice.rti, object, &position, 1, RTIC_RECEIVE_ORDER);
    OK(rtic_change_interaction_order, alice.rti, fire, RTIC_RECEIVE_ORDER);
    OK(rtic_change_default_attribute_order, alice.rti, tank, &position, 1, RTIC_RECEIVE_ORDER);
    OK(rtic_register_object, alice.rti, tank, NULL, &later);
    report(object, "a", AT(3));
    report(later, "b", AT(3));
    shoot("c", AT(3));
    HEARD(bob, "discover %u as %u;reflect %u %u=a @3;reflect %u %u=b @3;receive %u %u=c @3;", later.id, tank.id,
          object.id, position.id, later.id, position.id, fire.id, target.id);
    GIVES(RTIC_E_INVALID_ORDER_TYPE, rtic_change_interaction_order, alice.rti, fire, (rtic_order)7);
}
