/* A slow reader slows those who send to it, and nobody else. */
#include "tests/support/transcript.h"

enum { TEXT_SIZE = 100000, CHATS_TO_FILL = 11 };

static struct actor *sender, *reader;

static void begin(void)
{
    world_begin();
    join_stalled_chat(&sender, &reader);
}

FIXTURE(begin, world_end);

static bool is_paused(struct actor *actor)
{
    return actor_send_frame(actor, FRAME_HEARTBEAT, (byte_span){0}) == 0;
}

static void chat(struct actor *actor)
{
    interact(actor, "Chat", world_text("Text=%0*d", TEXT_SIZE, 0), 0, UNTIMED);
}

static void fill_outbox(void)
{
    for (int i = 0; i < CHATS_TO_FILL; i++)
        chat(sender);
    ck_assert(is_paused(sender));
}

/* The network layer reads again only from a session that is reported to it. */
static void assert_unpaused(struct actor *actor)
{
    bool reported = false;
    for (struct session *session; (session = sessions_take_changed(&world.sessions));)
        reported |= session == actor->session;
    ck_assert(reported);
    ck_assert(!is_paused(actor));
}

TEST(only_those_who_add_to_a_full_outbox_are_paused)
{
    struct actor *second = join("second"), *bystander = join("bystander");
    publish_interaction(second, "Chat");
    publish_interaction(second, "Ping");
    subscribe_interaction(bystander, "Ping", 0);
    fill_outbox();
    interact(second, "Ping", "Note=a", 0, UNTIMED);
    EXPECT(bystander, "receive Ping Note=a");
    ck_assert(!is_paused(second) && !is_paused(bystander));
    chat(second);
    ck_assert(is_paused(second));

    reader->stalled = false;
    world_read();
    ck_assert(!is_paused(sender) && !is_paused(second));
    ck_assert_uint_eq(reader->callbacks.count, CHATS_TO_FILL + 1);
}

TEST(a_sender_goes_on_once_most_of_the_outbox_has_been_written)
{
    fill_outbox();
    session_written(reader->session, rope_size(&reader->session->outbox) / 2);
    ck_assert(is_paused(sender));
    session_written(reader->session, rope_size(&reader->session->outbox) - 1);
    assert_unpaused(sender);
}

TEST(a_sender_goes_on_when_the_reader_is_lost)
{
    fill_outbox();
    session_close(reader->session);
    reader->session = NULL;
    assert_unpaused(sender);
}

TEST(a_sender_goes_on_when_the_reader_terminates_without_reading)
{
    fill_outbox();
    actor_send_frame(reader, FRAME_TERMINATE, (byte_span){0});
    assert_unpaused(sender);
}

TEST(a_paused_sender_may_be_lost)
{
    fill_outbox();
    actor_drop(sender);
    reader->stalled = false;
    world_read();
    ck_assert_uint_eq(reader->callbacks.count, CHATS_TO_FILL);
}

TEST(a_federate_that_reads_no_responses_pauses_itself)
{
    while (!is_paused(reader))
        if (rope_size(&reader->session->outbox) > 2 << 20)
            ck_abort_msg("the outbox grows without bound");
    session_written(reader->session, rope_size(&reader->session->outbox));
    assert_unpaused(reader);
}
