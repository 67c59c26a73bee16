/* How long rtid waits for a federate, and how much it keeps for one. */
#include "tests/support/pacing.h"
#include "tests/support/text.h"

FIXTURE(pacing_begin, world_end);

#define LIMITS (world.sessions.executive.limits)

static void pass(double seconds)
{
    now += (uint64_t)(seconds * SECOND);
    if (sessions_next_due(&world.sessions) <= now)
        sessions_expire(&world.sessions);
    world_read();
}

static void cut(struct actor *actor)
{
    actor->stalled = true;
    ck_assert(session_suspend(actor->session));
}

TEST(after_the_grace_period_a_cut_federate_is_resigned_and_its_points_complete)
{
    struct actor *victim = join("victim"), *other = join("other");
    subscribe_attributes(other, "Vehicle", "Position", 0);
    spawn_tank(victim, "t1", 0);
    MUST(other, CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT, &(Hla__SynchronizationPoint){.label = "go"});
    MUST(other, CALL_SYNCHRONIZATION_POINT_ACHIEVED,
         &(Hla__SynchronizationAchieved){.label = "go", .successfully = true});
    transcript(other);
    cut(victim);
    pass(5);
    cut(victim); /* noticed once more, which gives it no more time */
    pass(4.9);
    EXPECT(other, "");
    pass(0.2);
    const char *heard = transcript(other);
    assert_contains(heard, "remove t1");
    assert_contains(heard, "federationSynchronized");
    assert_contains(victim->session->fault, "not resumed within 10 s (resume-timeout)");
}

TEST(a_save_does_not_wait_for_a_lost_federate)
{
    struct actor *victim = join("victim"), *other = join("other");
    MUST(other, CALL_REQUEST_FEDERATION_SAVE, NAME("s"));
    MUST(other, CALL_FEDERATE_SAVE_BEGUN, NOTHING);
    MUST(other, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    transcript(other);
    cut(victim);
    pass(10);
    EXPECT(other, "federationSaved");
}

TEST(a_restarted_federate_is_told_why_its_name_is_taken_and_for_how_long)
{
    cut(join("tank"));
    pass(3);
    struct actor *again = actor_connect();
    Hla__JoinWithName request = {.federate = "tank", .federation = "exercise"};
    REFUSED(again, E_FEDERATE_NAME_ALREADY_IN_USE, CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME, &request);
    assert_contains(again->details, "has lost its connection, and may still resume");
    assert_contains(again->details, "free in 7.0 s");
    pass(7);
    MUST(again, CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME, &request);
}

TEST(without_a_grace_period_nothing_is_kept)
{
    LIMITS.resume_timeout = 0;
    struct actor *actor = join("a");
    ck_assert(!session_suspend(actor->session));
    ck_assert_uint_eq(rope_size(&actor->session->sent.bytes), 0);
}

TEST(a_federate_that_holds_up_nobody_may_be_silent_for_ever)
{
    struct actor *sender = join("sender"), *thinker = join("thinker");
    publish_interaction(sender, "Chat");
    subscribe_interaction(thinker, "Chat", 0);
    thinker->stalled = true;
    interact(sender, "Chat", "Text=a", 0, UNTIMED);
    ck_assert_uint_eq(sessions_next_due(&world.sessions), UINT64_MAX);
    pass(86400);
    thinker->stalled = false;
    world_read();
    EXPECT(thinker, "receive Chat Text=a");
}

static struct actor *sender, *reader;

static void send_chat(struct actor *actor, size_t size)
{
    MUST(actor, ONE_WAY + CALL_SEND_INTERACTION,
         &(Hla__Send){.subject = interaction_class("Chat"), .tag = span_of(world_alloc(size), size)});
}

static struct actor *join_sender(const char *name)
{
    struct actor *actor = join(name);
    publish_interaction(actor, "Chat");
    return actor;
}

static uint32_t hold_up_sender(void)
{
    sender = join_sender("sender");
    reader = join("reader");
    subscribe_interaction(reader, "Chat", 0);
    reader->stalled = true;
    uint32_t count = 0;
    for (; !sender->session->paused_for; count++)
        send_chat(sender, 100000);
    return count;
}

TEST(a_federate_that_stops_in_a_debugger_for_less_than_the_timeout_goes_on_with_nothing_lost)
{
    uint32_t count = hold_up_sender();
    pass(599);
    reader->stalled = false;
    pass(0);
    pass(3600);
    send_chat(sender, 1);
    ck_assert_uint_eq(reader->callbacks.count, count + 1);
}

TEST(a_reader_that_stays_stuck_is_disconnected_and_one_that_is_slow_is_not)
{
    hold_up_sender();
    pass(599);
    session_written(reader->session, 1);
    pass(599);
    ck_assert(!reader->session->ended);
    pass(1);
    assert_contains(reader->session->fault, "read nothing for 600 s (stall-timeout), and holds up \"sender\"");
    send_chat(sender, 1);
}

TEST(a_stuck_reader_does_not_touch_another_federation)
{
    hold_up_sender();
    world.federation = "other";
    struct actor *a = join_sender("a"), *b = join("b");
    subscribe_interaction(b, "Chat", 0);
    for (int i = 0; i < 30; i++)
        send_chat(a, 100000);
    ck_assert_uint_eq(b->callbacks.count, 30);
}

/* Each sender is paused only after its message, so enough of them could pass any bound. */
TEST_LOOP(a_reader_that_is_overrun_is_ended, 2)
{
    if (_i)
        configure("priority.Chat", "1");
    LIMITS.queued_bytes = LIMITS.frame_bytes = MEBIBYTES(2);
    hold_up_sender();
    for (int i = 0; i < 5 && !reader->session->ended; i++)
        send_chat(join_sender(world_text("s%d", i)), 900000);
    ck_assert(reader->session->ended);
    assert_contains(reader->session->fault, "more than 2 MiB unread (max-queued-bytes)");
    send_chat(sender, 1);
}

TEST(so_is_one_that_goes_on_advancing_without_reading_its_lanes)
{
    configure("priority.Ping", "1");
    LIMITS.queued_bytes = LIMITS.frame_bytes = MEBIBYTES(1);
    sender = join_regulating("sender", 1);
    reader = join_constrained("reader");
    publish_interaction(sender, "Ping");
    subscribe_interaction(reader, "Ping", 0);
    reader->stalled = true;
    for (int time = 1; time < 10 && !reader->session->ended; time++) {
        interact(sender, "Ping", world_text("Note=%0900000d", 0), 0, time);
        request_advance(sender, time);
        MUST(reader, ONE_WAY + CALL_TIME_ADVANCE_REQUEST, &(Hla__Time){.time = boxed_time(time)});
    }
    ck_assert(reader->session->ended);
}

TEST(a_burst_that_follows_a_response_comes_whole_and_shares_its_large_messages)
{
    sender = join_regulating("sender", 1);
    reader = join_constrained("reader");
    publish_interaction(sender, "Ping");
    subscribe_interaction(reader, "Ping", 0);
    static const int sizes[] = {5, 1200000, 5, 2000, 5, WORTH_SHARING, 5};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        interact(sender, "Ping", world_text("Note=%0*zu", sizes[i], i), 0, 1);
    request_advance(sender, 5);
    uint8_t call[32];
    byte_span time = boxed_time(5);
    uint8_t *end = write_bytes_field(field_begin(call, CALL_TIME_ADVANCE_REQUEST, field_size(1, time.len)), 1, time);
    actor_send_frame(reader, FRAME_CALL, span_of(call, (size_t)(end - call)));
    struct iovec pieces[2];
    ck_assert_uint_eq(rope_gather(&reader->session->outbox, pieces, 2), 2);
    ck_assert_uint_gt(container_of(pieces[1].iov_base, struct shared_bytes, data)->size, 1200000);
    world_read();
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const Hla__Delivery *delivery = take_callback(reader)->arguments;
        const char *expected = world_text("%0*zu", sizes[i], i);
        ck_assert_ptr_nonnull(memmem(delivery->values.data, delivery->values.len, expected, strlen(expected)));
    }
    EXPECT(reader, "grant 5");
}

TEST(a_connection_must_open_a_session_in_time)
{
    struct actor *silent = actor_dial(), *opened = actor_open();
    ck_assert(!session_suspend(silent->session));
    pass(10);
    assert_contains(silent->session->fault, "not opened a session within 10 s (handshake-timeout)");
    ck_assert(!opened->session->ended);
}

TEST(sessions_are_limited_and_silent_connections_make_way)
{
    LIMITS.connections = 2;
    struct actor *oldest = actor_dial(), *first = actor_open();
    cut(actor_open());
    assert_contains(actor_open()->session->fault, "limit of 2 sessions (max-connections)");
    for (int i = 0; i < 300 && !oldest->session->ended; i++)
        actor_dial();
    assert_contains(oldest->session->fault, "max-connections");
    actor_drop(first);
    ck_assert(!actor_open()->session->ended);
}

/* Returns whether rtid would read on. */
static bool begin_frame(struct actor *actor, uint32_t size)
{
    uint8_t start[4];
    store_u32(start, size);
    ck_assert_uint_eq(session_receive(actor->session, span_of(start, sizeof start)), 0);
    return session_can_receive(actor->session);
}

TEST(the_federates_of_a_federation_take_turns_with_large_frames)
{
    LIMITS.frame_bytes = MEBIBYTES(3);
    struct actor *first = join_sender("first"), *second = join("second"), *third = join("third");
    ck_assert(begin_frame(first, 2 << 20));
    ck_assert(!begin_frame(second, 2 << 20));
    ck_assert(begin_frame(third, 1 << 20));
    send_chat(first, 2 << 20);
    ck_assert(begin_frame(second, 2 << 20));
    pass(600);
    ck_assert(!second->session->ended && !begin_frame(first, 2 << 20));
    world.federation = "other";
    ck_assert(begin_frame(join("elsewhere"), 3 << 20));
    ck_assert(begin_frame(actor_connect(), 3 << 20) && begin_frame(actor_connect(), 3 << 20));
    pass(600);
    assert_contains(second->session->fault, "not finished a large frame");
    ck_assert(begin_frame(first, 2 << 20));
}

TEST(a_large_frame_waits_while_a_reader_has_no_room_for_it)
{
    LIMITS.queued_bytes = MEBIBYTES(3);
    hold_up_sender();
    struct actor *large = join_sender("large");
    ck_assert(!begin_frame(large, 2 << 20));
    reader->stalled = false;
    world_read();
    ck_assert(begin_frame(large, 2 << 20));
}
