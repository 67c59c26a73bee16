/* The five kinds of advance, lookahead, and the queries. */
#include <float.h>

#include "tests/support/transcript.h"

FIXTURE(world_begin, world_end);

static const char *const time_types[] = {"HLAfloat64Time", "HLAinteger64Time"};

static struct actor *pinger(const char *name, double lookahead)
{
    struct actor *actor = join_with_both(name, lookahead);
    publish_interaction(actor, "Ping");
    subscribe_interaction(actor, "Ping", 0);
    return actor;
}

static void ping(struct actor *actor, const char *note, double time)
{
    interact(actor, "Ping", world_text("Note=%s", note), 0, time);
}

TEST_LOOP(a_grant_waits_while_a_message_at_that_time_is_possible, 2)
{
    world.time_type = time_types[_i];
    struct actor *radar = join_regulating("radar", 5), *display = join_constrained("display");
    request_advance(display, 10);
    request_advance(radar, 5);
    EXPECT(display, "");
    request_advance(radar, 6);
    EXPECT(display, "grant 10");
}

TEST(an_available_request_does_not_wait_for_its_own_time)
{
    struct actor *a = pinger("a", 5), *b = pinger("b", 5);
    ping(a, "first", 5);
    time_call(b, CALL_TIME_ADVANCE_REQUEST_AVAILABLE, 5);
    EXPECT(b, "receive Ping Note=first @5; grant 5");
    ping(a, "second", 5);
    time_call(b, CALL_TIME_ADVANCE_REQUEST_AVAILABLE, 5);
    EXPECT(b, "receive Ping Note=second @5; grant 5");
}

TEST_LOOP(equal_timestamps_go_by_sender_name_and_then_in_the_senders_order, 2)
{
    world.time_type = time_types[_i];
    struct actor *zulu = pinger("zulu", 1), *listener = pinger("listener", 1), *alpha = pinger("alpha", 1);
    request_advance(listener, 4);
    ping(zulu, "z1", 3);
    ping(zulu, "z2", 3);
    request_advance(zulu, 4);
    struct actor *mike = pinger("mike", 1);
    ping(mike, "m", 3);
    resign(mike, RESIGN_NO_ACTION);
    ping(alpha, "a", 3);
    request_advance(alpha, 4);
    EXPECT(listener, "receive Ping Note=a @3; receive Ping Note=m @3; receive Ping Note=z1 @3; "
                     "receive Ping Note=z2 @3; grant 4");
}

TEST(a_long_advance_gets_each_message_as_it_becomes_safe)
{
    struct actor *sender = pinger("sender", 1), *logger = join_constrained("logger");
    subscribe_interaction(logger, "Ping", 0);
    request_advance(logger, DBL_MAX);
    ping(sender, "a", 2);
    ping(sender, "b", 3);
    request_advance(sender, 2);
    EXPECT(logger, "receive Ping Note=a @2");
}

TEST(next_message_requests_cross_an_idle_gap_in_one_step)
{
    struct actor *a = pinger("a", 1e-3), *b = pinger("b", 1e-3);
    ping(a, "far", 1e12);
    request_next_message(a, 1e15);
    request_next_message(b, 1e15);
    EXPECT(b, "receive Ping Note=far @1e+12; grant 1e+12");
    EXPECT(a, "");
    ping(b, "answer", 2e12);
    request_next_message(b, 1e15);
    EXPECT(a, "receive Ping Note=answer @2e+12; grant 2e+12");
}

TEST(a_next_message_request_gets_all_of_one_timestamp_and_no_more)
{
    struct actor *a = pinger("a", 1), *b = pinger("b", 1);
    ping(a, "later", 4);
    ping(a, "x", 3);
    ping(a, "y", 3);
    request_advance(a, 10);
    request_next_message(b, 10);
    EXPECT(b, "receive Ping Note=x @3; receive Ping Note=y @3; grant 3");
}

TEST(with_zero_lookahead_a_complete_advance_closes_its_time)
{
    struct actor *a = pinger("a", 0), *b = pinger("b", 0);
    request_advance(a, 5);
    OUTCOME_IS(a, E_INVALID_LOGICAL_TIME, try_interact(a, "Ping", "", 0, 5));
    request_advance(b, 5);
    EXPECT(a, "grant 5");
    EXPECT(b, "grant 5");
    OUTCOME_IS(b, E_INVALID_LOGICAL_TIME, try_interact(b, "Ping", "", 0, 5));
    ping(b, "just-after", nextafter(5, 6));
}

TEST(a_flush_delivers_everything_and_grants_what_is_safe)
{
    struct actor *a = pinger("a", 2), *b = pinger("b", 1);
    ping(a, "y", 9);
    ping(a, "x", 6);
    time_call(b, CALL_FLUSH_QUEUE_REQUEST, 20);
    EXPECT(b, "receive Ping Note=x @6; receive Ping Note=y @9; flushQueueGrant 2 6");
    request_advance(a, 30);
    time_call(b, CALL_FLUSH_QUEUE_REQUEST, 20);
    EXPECT(b, "flushQueueGrant 20 20");
}

TEST(a_flush_ends_in_a_plain_grant_for_a_federate_of_2010)
{
    struct actor *evolved = join_constrained("evolved");
    evolved->session->client.peer->is_of_2010 = true;
    join_regulating("regulator", 3);
    time_call(evolved, CALL_FLUSH_QUEUE_REQUEST, 10);
    EXPECT(evolved, "grant 3");
}

TEST(a_longer_lookahead_binds_at_once_and_a_shorter_one_gradually)
{
    struct actor *a = pinger("a", 1), *b = join_constrained("b");
    request_advance(b, 9);
    time_call(a, CALL_MODIFY_LOOKAHEAD, 10);
    EXPECT(b, "grant 9");
    time_call(a, CALL_MODIFY_LOOKAHEAD, 2);
    ck_assert_double_eq(query_time(a, CALL_QUERY_LOOKAHEAD), 10);
    request_advance(a, 4);
    ck_assert_double_eq(query_time(a, CALL_QUERY_LOOKAHEAD), 6);
    OUTCOME_IS(a, E_INVALID_LOGICAL_TIME, try_interact(a, "Ping", "", 0, 9.5));
    request_advance(a, 9);
    ck_assert_double_eq(query_time(a, CALL_QUERY_LOOKAHEAD), 2);
    ping(a, "", 11);
}

TEST(galt_and_lits_are_exact)
{
    struct actor *a = pinger("a", 1);
    ck_assert_double_nan(query_time(a, CALL_QUERY_GALT));
    ck_assert_double_nan(query_time(a, CALL_QUERY_LITS));
    struct actor *b = pinger("b", 3);
    ck_assert_double_eq(query_time(a, CALL_QUERY_GALT), 3);
    ping(b, "", 7);
    request_next_message(b, 100);
    /* b has asked for 100, but a message from a at 1 could wake it. */
    ck_assert_double_eq(query_time(a, CALL_QUERY_GALT), 4);
    ck_assert_double_eq(query_time(a, CALL_QUERY_LITS), 4);
    request_advance(a, 5);
    ck_assert_double_eq(query_time(a, CALL_QUERY_LOGICAL_TIME), 5);
    ck_assert_double_eq(query_time(a, CALL_QUERY_GALT), 9);
    ck_assert_double_eq(query_time(a, CALL_QUERY_LITS), 7);
}

TEST(times_that_are_not_times_are_refused)
{
    struct actor *a = join("a");
    const double bad[] = {-1, NAN, INFINITY, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        OUTCOME_IS(a, E_INVALID_LOGICAL_TIME, try_time_call(a, CALL_TIME_ADVANCE_REQUEST, bad[i]));
        OUTCOME_IS(a, E_INVALID_LOOKAHEAD, try_time_call(a, CALL_ENABLE_TIME_REGULATION, bad[i]));
    }
    REFUSED(a, E_INVALID_LOGICAL_TIME, CALL_TIME_ADVANCE_REQUEST, &(Hla__Time){.time = boxed(1)});
    request_advance(a, -0.0);
    EXPECT(a, "grant 0");
}

TEST(a_negative_integer_time_is_refused)
{
    world.time_type = "HLAinteger64Time";
    struct actor *a = join("a");
    OUTCOME_IS(a, E_INVALID_LOGICAL_TIME, try_time_call(a, CALL_NEXT_MESSAGE_REQUEST, -3));
    ck_assert_ptr_nonnull(strstr(a->details, "is -3"));
}

TEST(requests_out_of_turn_are_refused)
{
    struct actor *a = pinger("a", 1);
    join_regulating("idle", 5);
    request_advance(a, 2);
    OUTCOME_IS(a, E_LOGICAL_TIME_ALREADY_PASSED, try_time_call(a, CALL_TIME_ADVANCE_REQUEST, 1));
    request_advance(a, 50);
    OUTCOME_IS(a, E_IN_TIME_ADVANCING_STATE, try_time_call(a, CALL_FLUSH_QUEUE_REQUEST, 60));
    OUTCOME_IS(a, E_IN_TIME_ADVANCING_STATE, try_time_call(a, CALL_MODIFY_LOOKAHEAD, 2));
    OUTCOME_IS(a, E_INVALID_LOGICAL_TIME, try_interact(a, "Ping", "", 0, 50.5));
}

TEST(a_lookahead_that_rounds_away_counts_as_zero)
{
    struct actor *a = pinger("a", 1), *b = pinger("b", 1);
    request_advance(a, 1e20);
    request_advance(b, 1e20);
    EXPECT(a, "grant 1e+20");
    OUTCOME_IS(a, E_INVALID_LOGICAL_TIME, try_interact(a, "Ping", "", 0, 1e20));
}
