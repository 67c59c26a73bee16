/* Cutting the stream into frames, and what each kind of frame is answered with. */
#include "tests/support/outbox.h"
#include "tests/support/text.h"
#include "tests/support/transcript.h"

FIXTURE(world_begin, world_end);

struct frame {
    struct frame_header header;
    byte_span body;
};

/* Its frames are left for take_frame(). */
static struct actor *observed(struct actor *actor)
{
    actor->stalled = true;
    return actor;
}

static struct frame take_frame(struct actor *actor, enum frame_type type)
{
    struct rope *outbox = &actor->session->outbox;
    ck_assert_uint_ge(rope_size(outbox), FRAME_HEADER_SIZE);
    struct frame frame = {.header = frame_header_read(rope_front(outbox).data)};
    ck_assert_uint_eq(frame.header.type, type);
    frame.body = span_after(copy_front(outbox, world_alloc(frame.header.size), frame.header.size), FRAME_HEADER_SIZE);
    session_written(actor->session, frame.header.size);
    return frame;
}

static void assert_no_frame(const struct actor *actor)
{
    ck_assert_uint_eq(rope_size(&actor->session->outbox), 0);
}

static byte_span call_without_arguments(uint32_t number)
{
    return envelope_of(number, new_message(&hla__empty__descriptor));
}

static const Hla__Exception *take_refusal(struct actor *actor)
{
    uint32_t number = 0;
    byte_span content = {0};
    ck_assert(envelope_open(span_after(take_frame(actor, FRAME_CALL_RESPONSE).body, 4), &number, &content));
    ck_assert_uint_eq(number, RESPONSE_EXCEPTION);
    return arena_unpack(&world.memory, &hla__exception__descriptor, content);
}

TEST(each_session_gets_an_id_of_its_own)
{
    struct actor *actor = observed(actor_dial());
    actor_send_frame(actor, FRAME_NEW_SESSION, span_of("\0\0\0\1", 4));
    struct frame status = take_frame(actor, FRAME_NEW_SESSION_STATUS);
    ck_assert_uint_eq(load_u32(status.body.data), SESSION_ACCEPTED);
    ck_assert_uint_eq(status.header.sequence, 0);
    ck_assert_uint_ne(status.header.session, 0);
    ck_assert_uint_ne(status.header.session, actor_open()->session->id);
}

TEST(another_version_is_turned_down_with_a_status)
{
    struct actor *newer = observed(actor_dial());
    actor_send_frame(newer, FRAME_NEW_SESSION, span_of("\0\0\0\2", 4));
    ck_assert_uint_eq(load_u32(take_frame(newer, FRAME_NEW_SESSION_STATUS).body.data), SESSION_UNSUPPORTED_VERSION);
    ck_assert(newer->session->ended);
}

static uint8_t *append_frame(uint8_t *at, const struct actor *actor, uint32_t sequence, enum frame_type type,
                             byte_span body)
{
    struct frame_header header = {(uint32_t)(FRAME_HEADER_SIZE + body.len), sequence, actor->session->id, 0, type};
    return span_copy(frame_header_write(at, header), body);
}

/* In memory of just that size, so that a read beyond it is caught. */
static size_t receive_exactly(struct actor *actor, const uint8_t *data, size_t size)
{
    uint8_t *copy = memcpy(allocate(size), data, size);
    size_t consumed = session_receive(actor->session, span_of(copy, size));
    free(copy);
    return consumed;
}

TEST(the_stream_may_be_split_at_any_byte)
{
    for (size_t split = 0, size = 1; split <= size; split++) {
        struct actor *actor = observed(actor_open());
        uint8_t stream[128], *end = append_frame(stream, actor, 1, FRAME_CALL, call_without_arguments(CALL_CONNECT));
        end = append_frame(end, actor, 2, FRAME_HEARTBEAT, (byte_span){0});
        size = (size_t)(append_frame(end, actor, 3, FRAME_CALL, call_without_arguments(CALL_DISCONNECT)) - stream);
        size_t consumed = receive_exactly(actor, stream, split);
        ck_assert_uint_le(consumed, split);
        ck_assert_uint_eq(consumed + receive_exactly(actor, stream + consumed, size - consumed), size);
        ck_assert_uint_eq(load_u32(take_frame(actor, FRAME_CALL_RESPONSE).body.data), 1);
        ck_assert_uint_eq(load_u32(take_frame(actor, FRAME_HEARTBEAT_RESPONSE).body.data), 2);
        ck_assert_uint_eq(load_u32(take_frame(actor, FRAME_CALL_RESPONSE).body.data), 3);
        assert_no_frame(actor);
    }
}

static const struct {
    uint32_t type;
    const char *body, *fault;
    uint32_t claimed_size;
    uint64_t added_to_id;
} malformed[] = {
    {FRAME_HEARTBEAT, "", "shorter than its header", FRAME_HEADER_SIZE - 1, 0},
    {FRAME_CALL, "", "64 MiB", (64 << 20) + 1, 0},
    {FRAME_HEARTBEAT, "", "another session", 0, 1},
    {77, "", "type of frame", 0, 0},
    {FRAME_CALLBACK, "", "type of frame", 0, 0},
    {FRAME_NEW_SESSION, "", "type of frame", 0, 0},
    {FRAME_RESUME_REQUEST, "", "type of frame", 0, 0},
    {FRAME_CALL, "", "envelope", 0, 0},
    {FRAME_CALL, "\x08\x01", "envelope", 0, 0},
    {FRAME_CALL, "\x62\x05\x01", "envelope", 0, 0},
    {FRAME_CALL, "\x62\x01\x01\x62\x01\x01", "envelope", 0, 0},
    {FRAME_CALL, "\x62\x02\x0a\x7f", "could not be decoded", 0, 0},
};

TEST_LOOP(a_malformed_frame_ends_that_connection_only, COUNT_OF(malformed))
{
    struct actor *culprit = join("culprit"), *watcher = join("watcher");
    subscribe_attributes(watcher, "Vehicle", "Position", 0);
    spawn_tank(culprit, "t1", 0);
    uint8_t stream[128], *end = append_frame(stream, culprit, 9, malformed[_i].type, text_span(malformed[_i].body));
    if (malformed[_i].claimed_size)
        store_u32(stream, malformed[_i].claimed_size);
    store_u64(stream + 8, culprit->session->id + malformed[_i].added_to_id);
    end = append_frame(end, culprit, 10, FRAME_HEARTBEAT, (byte_span){0});
    receive_exactly(culprit, stream, (size_t)(end - stream));
    ck_assert(culprit->session->ended);
    assert_contains(culprit->session->fault, malformed[_i].fault);
    transcript(culprit);
    world_read();
    EXPECT(culprit, world_text("connectionLost %s", culprit->session->fault));
    spawn_tank(join("culprit"), "t2", 0);
    EXPECT(watcher, "discover t1 Vehicle; remove t1; discover t2 Vehicle");
}

TEST(the_first_frame_must_ask_for_a_session)
{
    struct actor *hasty = actor_dial(), *browser = actor_dial();
    actor_send_frame(hasty, FRAME_CALL, call_without_arguments(CALL_CONNECT));
    assert_contains(hasty->session->fault, "did not ask for a session");
    session_receive(browser->session, text_span("GET "));
    assert_contains(browser->session->fault, "does not speak");
    struct actor *secure = actor_dial();
    session_receive(secure->session, text_span("\x16\x03\x01\x02"));
    assert_contains(secure->session->fault, "speaks TLS");
}

TEST(a_call_of_an_unknown_number_is_refused_and_the_session_goes_on)
{
    static const uint32_t numbers[] = {0, 179, 1000, CALL_NUMBER_END, ONE_WAY, ONE_WAY + 179, (1 << 29) - 1};
    struct actor *actor = observed(actor_connect());
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        actor_send_frame(actor, FRAME_CALL, call_without_arguments(numbers[i]));
        const Hla__Exception *refusal = take_refusal(actor);
        ck_assert_str_eq(refusal->name, "RTIinternalError");
        assert_contains(refusal->details, "knows no call number");
    }
}

TEST(only_the_refusal_of_a_one_way_call_names_the_call)
{
    struct actor *actor = observed(actor_connect());
    actor_send_frame(actor, FRAME_CALL, call_without_arguments(ONE_WAY + CALL_SEND_INTERACTION));
    ck_assert_uint_eq(take_refusal(actor)->call, CALL_SEND_INTERACTION);
    actor_send_frame(actor, FRAME_CALL, call_without_arguments(CALL_SEND_INTERACTION));
    ck_assert_uint_eq(take_refusal(actor)->call, 0);
}

TEST(a_response_comes_before_the_callbacks_that_its_call_causes)
{
    struct actor *actor = observed(join("a"));
    actor_send_frame(actor, FRAME_CALL, call_without_arguments(CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT));
    uint32_t first = take_frame(actor, FRAME_CALL_RESPONSE).header.sequence;
    ck_assert_uint_eq(take_frame(actor, FRAME_CALLBACK).header.sequence, first + 1);
    ck_assert_uint_eq(take_frame(actor, FRAME_CALLBACK).header.sequence, first + 2);
    actor_send_frame(actor, FRAME_CALLBACK_RESPONSE, span_of("\0\0\0\5\x0a\0", 6));
    assert_no_frame(actor);
    ck_assert(!actor->session->ended);
}

TEST(sequence_numbers_wrap_after_31_bits)
{
    static const uint32_t ours[] = {INT32_MAX - 1, INT32_MAX, 0}, theirs[] = {INT32_MAX, 0, 1};
    struct actor *actor = observed(actor_open());
    actor->session->next_sequence = ours[0];
    for (size_t i = 0; i < COUNT_OF(ours); i++) {
        actor->next_sequence = theirs[i];
        actor_send_frame(actor, FRAME_HEARTBEAT, (byte_span){0});
        struct frame response = take_frame(actor, FRAME_HEARTBEAT_RESPONSE);
        ck_assert_uint_eq(response.header.sequence, ours[i]);
        ck_assert_uint_eq(response.header.last_received, theirs[i]);
        ck_assert_uint_eq(load_u32(response.body.data), theirs[i]);
    }
}

TEST(terminate_resigns_the_federate_and_is_answered_last)
{
    struct actor *leaver = join("leaver"), *watcher = join("watcher");
    subscribe_attributes(watcher, "Vehicle", "Position", 0);
    subscribe_attributes(leaver, "Vehicle", "Position", 0);
    spawn_tank(leaver, "t1", 0);
    actor_send_frame(observed(leaver), FRAME_TERMINATE, (byte_span){0});
    ck_assert_uint_eq(actor_send_frame(leaver, FRAME_HEARTBEAT, (byte_span){0}), 0);
    spawn_tank(watcher, "t2", 0);
    take_frame(leaver, FRAME_TERMINATED);
    assert_no_frame(leaver);
    ck_assert_ptr_null(leaver->session->fault);
    EXPECT(watcher, "discover t1 Vehicle; remove t1");
}
