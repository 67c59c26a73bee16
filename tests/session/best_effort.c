/* Best-effort deliveries that go by the stream, to a reader that has stopped. Tests that loop try it with lanes too. */
#include "rtid/session/backlog.h"
#include "tests/support/transcript.h"

enum { BALLAST_SIZE = 600000 };

static struct actor *sender, *reader;
static uint32_t tank;

FIXTURE(world_begin, world_end);

static void change_transportation(const char *names, uint32_t transportation)
{
    MUST(sender, CALL_REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE,
         &(Hla__MembersAndHandle){
             .subject = boxed(tank), .members = attributes(names), .handle = boxed(transportation)});
}

/* Name and Noise are best-effort, and a large interaction fills the reader's outbox. */
static void back_up(bool with_lanes)
{
    if (with_lanes)
        configure("priority.Ping", "1");
    sender = join("sender");
    reader = join("reader");
    ck_assert_int_eq(reader->session->peer.has_lanes, with_lanes);
    publish_interaction(sender, "Chat");
    subscribe_interaction(reader, "Chat", 0);
    subscribe_attributes(reader, "Vehicle", "Name Noise", 0);
    tank = spawn_tank(sender, "t1", 0);
    change_transportation("Name", TRANSPORTATION_BEST_EFFORT);
    transcript(reader);
    reader->stalled = true;
    interact(sender, "Chat", world_text("Text=%0*d", BALLAST_SIZE, 0), 0, UNTIMED);
}

static void read_on(void)
{
    reader->stalled = false;
    world_read();
    catch_up(reader);
    ck_assert_int_eq(take_callback(reader)->number, CALLBACK_RECEIVE_INTERACTION);
}

static const struct best_effort_meter *meter(void)
{
    return &world_federation()->meter.best_effort;
}

TEST_LOOP(a_newer_value_replaces_a_queued_one_attribute_by_attribute, 2)
{
    back_up(_i);
    update(sender, tank, "Name=a Noise=a", UNTIMED);
    update(sender, tank, "Noise=b", UNTIMED);
    update(sender, tank, "Noise=longer", UNTIMED);
    read_on();
    EXPECT(reader, "reflect t1 Name=a; reflect t1 Noise=longer");
    ck_assert_uint_eq(meter()->values_replaced, 2);
    ck_assert_int_eq(reader->session->peer.queues, _i);
}

TEST_LOOP(a_value_that_is_replaced_keeps_its_turn, 2)
{
    back_up(_i);
    update(sender, tank, "Noise=a", UNTIMED);
    update(sender, tank, "Name=a", UNTIMED);
    update(sender, tank, "Noise=b", UNTIMED);
    read_on();
    EXPECT(reader, "reflect t1 Noise=b; reflect t1 Name=a");
}

TEST_LOOP(a_newer_update_aborts_a_settling_one, 2)
{
    back_up(_i);
    MUST(sender, CALL_UPDATE_ATTRIBUTE_VALUES,
         &(Hla__Send){
             .subject = boxed(tank), .values = values_of(OBJECT_CLASS, "Name=rest Noise=rest"), .settles = true});
    update(sender, tank, "Noise=moving", UNTIMED);
    read_on();
    EXPECT(reader, "reflect t1 Name=rest; reflect t1 Noise=moving");
}

TEST_LOOP(reliable_values_stay_and_everything_keeps_its_order, 2)
{
    back_up(_i);
    update(sender, tank, "Name=a", UNTIMED);
    change_transportation("Name", TRANSPORTATION_RELIABLE);
    update(sender, tank, "Name=b", UNTIMED);
    change_transportation("Name", TRANSPORTATION_BEST_EFFORT);
    update(sender, tank, "Name=c", UNTIMED);
    update(sender, tank, "Name=d", UNTIMED);
    delete_object(sender, tank, UNTIMED);
    read_on();
    EXPECT(reader, "reflect t1 Name=a; reflect t1 Name=b; reflect t1 Name=d; remove t1");
}

TEST_LOOP(a_flood_stays_bounded_and_pauses_no_one, 2)
{
    back_up(_i);
    MUST(sender, CALL_REQUEST_INTERACTION_TRANSPORTATION_TYPE_CHANGE,
         &(Hla__Member){.subject = interaction_class("Chat"), .member = boxed(TRANSPORTATION_BEST_EFFORT)});
    for (int i = 0; i < 200; i++) {
        update(sender, tank, world_text("Noise=%0*d", 20000 + i, i), UNTIMED);
        interact(sender, "Chat", world_text("Text=%0*d", 20000, i), 0, UNTIMED);
    }
    ck_assert(session_can_receive(sender->session));
    ck_assert_uint_lt(rope_size(&reader->session->outbox), BALLAST_SIZE + 100);
    ck_assert_uint_eq(meter()->values_replaced, 199);
    ck_assert_uint_lt(reader->session->backlog->lanes.entries.count, 60);
    ck_assert_uint_eq(reader->session->backlog->lanes.entries.count, 1 + 200 - meter()->overflow_dropped);
}

TEST_LOOP(values_beyond_half_of_max_queued_bytes_are_dropped, 2)
{
    back_up(_i);
    world.sessions.executive.limits.queued_bytes = (uint64_t)2 * BALLAST_SIZE;
    for (int round = 0; round < 2; round++) {
        update(sender, tank, world_text("Name=%0*d", BALLAST_SIZE * 2 / 3, round), UNTIMED);
        update(sender, tank, world_text("Noise=%0*d", BALLAST_SIZE * 2 / 3, round), UNTIMED);
    }
    ck_assert_uint_eq(meter()->overflow_dropped, 2);
    ck_assert_uint_eq(meter()->values_replaced, 1);
    ck_assert(session_can_receive(sender->session));
    read_on();
    ck_assert_int_eq(take_callback(reader)->number, CALLBACK_REFLECT_ATTRIBUTE_VALUES);
    ck_assert(!_i || reader->session->backlog->lanes.expendable_value_bytes == 0);
}

TEST(reliable_traffic_behind_queued_values_still_pauses_its_sender)
{
    back_up(false);
    update(sender, tank, "Noise=a", UNTIMED);
    for (int i = 0; i < 2; i++)
        interact(sender, "Chat", world_text("Text=%0*d", BALLAST_SIZE, 0), 0, UNTIMED);
    ck_assert(!session_can_receive(sender->session));
    read_on();
    ck_assert(session_can_receive(sender->session));
}

TEST(an_answer_still_follows_all_that_was_queued)
{
    back_up(false);
    update(sender, tank, "Noise=a", UNTIMED);
    actor_send_frame(reader, FRAME_HEARTBEAT, (byte_span){0});
    update(sender, tank, "Noise=b", UNTIMED);
    read_on();
    EXPECT(reader, "reflect t1 Noise=a; reflect t1 Noise=b");
}
