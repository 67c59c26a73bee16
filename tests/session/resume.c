/* Resuming a session on another connection. */
#include "scenarios/common/random.h"
#include "tests/support/outbox.h"
#include "tests/support/pacing.h"
#include "tests/support/text.h"

static struct actor *sender, *reader;

static void begin(void)
{
    pacing_begin();
    join_stalled_chat(&sender, &reader);
}

FIXTURE(begin, world_end);

static void chat(size_t size)
{
    interact(sender, "Chat", world_text("Text=%0*u", (int)size, sender->next_sequence), 0, UNTIMED);
}

static uint32_t last_sent(const struct actor *actor)
{
    return (actor->session->next_sequence - 1) & ~NO_SEQUENCE;
}

static byte_span unwritten(struct session *session)
{
    size_t size = rope_size(&session->outbox);
    return copy_front(&session->outbox, world_alloc(size + 1), size);
}

enum { STATUS_SIZE = FRAME_HEADER_SIZE + 8 };

/* Returns the status, and leaves it unwritten. */
static uint32_t ask_to_resume(struct actor *asker, uint64_t id, uint32_t last_received, uint32_t oldest)
{
    uint8_t frame[STATUS_SIZE];
    uint8_t *body = frame_header_write(
        frame, (struct frame_header){sizeof frame, NO_SEQUENCE, id, last_received, FRAME_RESUME_REQUEST});
    store_u32(body, last_received);
    store_u32(body + 4, oldest);
    asker->stalled = true;
    session_receive(asker->session, span_of(frame, sizeof frame));
    ck_assert(!session_can_receive(asker->session));
    struct session *resumed = session_resume(asker->session);
    ck_assert(!resumed == asker->session->ended);
    byte_span answer = unwritten(resumed ? resumed : asker->session);
    ck_assert_uint_eq(frame_header_read(answer.data).type, FRAME_RESUME_STATUS);
    if (resumed)
        ck_assert_uint_eq(load_u32(answer.data + FRAME_HEADER_SIZE + 4), resumed->last_received);
    session_close(asker->session);
    asker->session = NULL;
    return load_u32(answer.data + FRAME_HEADER_SIZE);
}

static uint32_t resume_reader(uint32_t last_received)
{
    return ask_to_resume(actor_dial(), reader->session->id, last_received, 0);
}

/* Each connection takes some bytes, of which fewer arrive. Half of the seeds begin just before the numbers wrap. */
TEST_LOOP(cuts_at_any_byte_lose_and_repeat_nothing, 40)
{
    struct random random = {(uint64_t)_i + 1};
    if (_i % 2)
        reader->session->next_sequence = INT32_MAX - 3;
    uint32_t last_received = last_sent(reader);
    for (int i = 0; i < 12; i++)
        chat(i % 4 == _i % 4 ? WORTH_SHARING : (size_t)random_between(&random, 1, 60));
    byte_span expected = unwritten(reader->session);
    for (size_t status_size = 0; expected.len > 0; status_size = STATUS_SIZE) {
        byte_span offered = span_after(unwritten(reader->session), status_size);
        ck_assert(offered.len == expected.len && memcmp(offered.data, expected.data, expected.len) == 0);
        size_t written = (size_t)random_between(&random, 0, (int64_t)(status_size + offered.len));
        session_written(reader->session, written / 3);
        session_written(reader->session, written - written / 3);
        size_t arrived = random_between(&random, 0, 1) ? written : written / 2;
        for (size_t at = status_size; expected.len > 0 && (at += load_u32(expected.data)) <= arrived;) {
            last_received = frame_header_read(expected.data).sequence;
            expected = span_after(expected, load_u32(expected.data));
        }
        if (random_between(&random, 0, 1)) /* or else rtid has not noticed the cut */
            ck_assert(session_suspend(reader->session));
        ck_assert_uint_eq(resume_reader(last_received), RESUME_ACCEPTED);
    }
    now += 3600 * SECOND;
    sessions_expire(&world.sessions);
    ck_assert(!reader->session->ended);
}

TEST(a_stock_client_that_has_had_only_its_status_gets_all_the_rest)
{
    struct actor *actor = actor_connect();
    ck_assert_uint_eq(ask_to_resume(actor_dial(), actor->session->id, NO_SEQUENCE, 0), RESUME_ACCEPTED);
    ck_assert_uint_eq(frame_header_read(unwritten(actor->session).data + STATUS_SIZE).sequence, 1);
}

TEST(what_a_federate_has_received_is_forgotten)
{
    chat(100);
    uint32_t first = last_sent(reader);
    size_t size = rope_size(&reader->session->outbox);
    session_written(reader->session, size);
    chat(100);
    session_written(reader->session, size);
    uint8_t frame[FRAME_HEADER_SIZE];
    frame_header_write(frame, (struct frame_header){sizeof frame, 9, reader->session->id, first, FRAME_HEARTBEAT});
    session_receive(reader->session, span_of(frame, sizeof frame));
    ck_assert_uint_eq(rope_size(&reader->session->sent.bytes), size);
    ck_assert_uint_eq(resume_reader(first - 1), RESUME_TOO_LITTLE_HISTORY);
    ck_assert_uint_eq(resume_reader(first), RESUME_ACCEPTED);
}

TEST(a_receipt_for_what_is_still_unwritten_forgets_nothing)
{
    uint32_t before = last_sent(reader);
    chat(100);
    session_written(reader->session, 50);
    uint8_t frame[FRAME_HEADER_SIZE];
    frame_header_write(frame,
                       (struct frame_header){sizeof frame, 9, reader->session->id, last_sent(reader), FRAME_HEARTBEAT});
    session_receive(reader->session, span_of(frame, sizeof frame));
    ck_assert_uint_eq(rope_size(&reader->session->sent.bytes), 50);
    ck_assert_uint_eq(resume_reader(before), RESUME_ACCEPTED);
}

TEST(no_more_than_resume_bytes_are_kept_for_a_federate_that_never_says)
{
    world.sessions.executive.limits.resume_bytes = 1000;
    uint32_t first = last_sent(reader);
    reader->stalled = false;
    for (int i = 0; i < 100; i++)
        chat(100);
    reader->stalled = true;
    ck_assert_uint_lt(rope_size(&reader->session->sent.bytes), 1200);
    ck_assert_uint_eq(resume_reader(first), RESUME_TOO_LITTLE_HISTORY);
    ck_assert_uint_eq(resume_reader(last_sent(reader) - 6), RESUME_ACCEPTED);
}

TEST(a_resume_that_would_leave_a_gap_is_refused)
{
    uint32_t had = last_sent(reader);
    chat(100);
    ck_assert_uint_eq(resume_reader(had + 1), RESUME_TOO_LITTLE_HISTORY);
    ck_assert_uint_eq(resume_reader(had + 1000), RESUME_TOO_LITTLE_HISTORY);
    ck_assert_uint_eq(ask_to_resume(actor_dial(), reader->session->id, had, reader->next_sequence + 1),
                      RESUME_TOO_LITTLE_HISTORY);
    ck_assert_uint_eq(ask_to_resume(actor_dial(), reader->session->id, had, reader->next_sequence), RESUME_ACCEPTED);
}

TEST(only_a_live_session_is_resumed_and_one_of_tls_only_through_tls)
{
    uint32_t had = last_sent(reader);
    ck_assert_uint_eq(ask_to_resume(actor_dial(), reader->session->id ^ 1, had, 0), RESUME_UNKNOWN_SESSION);
    ck_assert_uint_eq(ask_to_resume(actor_dial(), 0, had, 0), RESUME_UNKNOWN_SESSION);
    reader->session->is_encrypted = true;
    ck_assert_uint_eq(resume_reader(had), RESUME_UNKNOWN_SESSION);
    reader->session->is_encrypted = false;
    actor_send_frame(reader, FRAME_TERMINATE, (byte_span){0});
    ck_assert_uint_eq(resume_reader(had), RESUME_UNKNOWN_SESSION);
}

TEST(every_bit_of_a_session_id_varies)
{
    uint64_t ones = 0, zeros = 0;
    for (int i = 0; i < 64; i++) {
        uint64_t id = actor_open()->session->id;
        ones |= id;
        zeros |= ~id;
    }
    ck_assert_uint_eq(ones & zeros, UINT64_MAX);
}

TEST_LOOP(a_federate_that_only_sends_gets_receipts_if_it_has_asked, 2)
{
    sender->session->peer.wants_receipts = _i;
    reader->stalled = false;
    uint64_t before = sender->session->frames_sent;
    for (int i = 0; i < 9; i++)
        MUST(sender, ONE_WAY + CALL_SEND_INTERACTION,
             &(Hla__Send){.subject = interaction_class("Chat"), .tag = span_of(world_alloc(1 << 16), 1 << 16)});
    ck_assert_uint_eq(sender->session->frames_sent - before, _i ? 2 : 0);
}
