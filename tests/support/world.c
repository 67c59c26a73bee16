#include "tests/support/world.h"

#include <stdarg.h>
#include <stdio.h>

#include "tests/support/arguments.h"
#include "tests/support/outbox.h"

struct world world;

void world_begin(void)
{
    world = (struct world){
        .federation = "exercise",
        .fom = battlefield_fom,
        .time_type = "HLAfloat64Time",
        .presets = {.general = federation_settings_default()},
    };
    const char *scheme = getenv("TEST_DDM");
    struct setting_problem problem;
    if (scheme && !federation_settings_set(&world.presets.general, "ddm", scheme, &problem))
        ck_abort_msg("TEST_DDM: %s", problem.message);
    sessions_init(&world.sessions, &world.presets);
}

void world_end(void)
{
    vec_for_each (actor, &world.actors) {
        if ((*actor)->session)
            session_close((*actor)->session);
        vec_free(&(*actor)->callbacks);
    }
    vec_free(&world.actors);
    sessions_free(&world.sessions);
    map_free(&world.object_names);
    arena_free(&world.memory);
}

void *world_alloc(size_t size)
{
    return memset(allocated(arena_alloc(&world.memory, size)), 0, size);
}

char *world_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = world_alloc(size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

struct federation *world_federation(void)
{
    return name_map_get(&world.sessions.executive.federations_by_name, world.federation);
}

struct actor *actor_dial(void)
{
    struct actor *actor = world_alloc(sizeof *actor);
    actor->session = session_open(&world.sessions, actor, NULL);
    vec_push(&world.actors, actor);
    return actor;
}

struct actor *actor_open(void)
{
    struct actor *actor = actor_dial();
    actor_send_frame(actor, FRAME_NEW_SESSION, span_of("\0\0\0\1", 4));
    world_read();
    return actor;
}

struct actor *actor_connect(void)
{
    struct actor *actor = actor_open();
    MUST(actor, CALL_CONNECT, NOTHING);
    return actor;
}

void actor_drop(struct actor *actor)
{
    session_close(actor->session);
    actor->session = NULL;
    world_read();
}

size_t actor_send_frame(struct actor *actor, enum frame_type type, byte_span body)
{
    struct frame_header header = {(uint32_t)(FRAME_HEADER_SIZE + body.len), actor->next_sequence++, actor->session->id,
                                  NO_SEQUENCE, type};
    uint8_t *frame = allocate(header.size);
    span_copy(frame_header_write(frame, header), body);
    size_t consumed = session_receive(actor->session, span_of(frame, header.size));
    free(frame);
    return consumed;
}

/* Check's assertions each cost a system call even when they hold, which the seeded tests cannot afford. */
static void require(bool holds, const char *what)
{
    if (!holds)
        ck_abort_msg("rtid sent %s", what);
}

static const void *decode(const ProtobufCMessageDescriptor *type, byte_span content)
{
    const void *message = arena_unpack(&world.memory, type, content);
    require(message, "a message that does not decode");
    return message;
}

static struct {
    uint32_t number;
    byte_span content;
} last_response;

static void read_frame(struct actor *actor, struct frame_header header, byte_span body)
{
    uint32_t number = 0;
    byte_span content = {0};
    if (header.type == FRAME_CALLBACK) {
        require(envelope_open(body, &number, &content) && callback_type(number), "a malformed callback");
        struct callback callback = {(enum callback_number)number, decode(callback_type(number)->arguments, content)};
        vec_push(&actor->callbacks, callback);
    } else if (header.type == FRAME_CALL_RESPONSE) {
        require(load_u32(body.data) == actor->next_sequence - 1, "a response under the wrong sequence number");
        require(envelope_open(span_after(body, 4), &last_response.number, &content), "a malformed response");
        last_response.content = span_of(world_alloc(content.len), content.len);
        span_copy(last_response.content.data, content);
    }
}

void world_read(void)
{
    while (sessions_take_changed(&world.sessions))
        ;
    vec_for_each (actor, &world.actors) {
        struct session *session = (*actor)->session;
        while (session && !(*actor)->stalled && rope_size(&session->outbox) > 0) {
            struct frame_header header = frame_header_read(rope_front(&session->outbox).data);
            byte_span frame = copy_front(&session->outbox, allocate(header.size), header.size);
            read_frame(*actor, header, span_after(frame, FRAME_HEADER_SIZE));
            free(frame.data);
            session_written(session, header.size);
        }
    }
}

enum exception try_call(struct actor *actor, uint32_t number, void *arguments)
{
    const struct call_type *type = call_type(number > ONE_WAY ? number - ONE_WAY : number);
    ProtobufCMessage *message = arguments;
    message->descriptor = type->arguments;
    size_t size = protobuf_c_message_get_packed_size(message);
    byte_span envelope = span_of(allocate(field_size(number, size)), field_size(number, size));
    protobuf_c_message_pack(message, field_begin(envelope.data, number, size));
    last_response.number = 0;
    size_t consumed = actor_send_frame(actor, FRAME_CALL, envelope);
    free(envelope.data);
    require(consumed > 0, "nothing back: the session is paused or has ended");
    world_read();

    actor->result = actor->exception = actor->details = NULL;
    if (last_response.number == RESPONSE_EXCEPTION) {
        const Hla__Exception *refusal = decode(&hla__exception__descriptor, last_response.content);
        require(*refusal->details, "an exception without a reason");
        actor->exception = refusal->name;
        actor->details = refusal->details;
        return exception_named(refusal->name);
    }
    require(last_response.number == (number > ONE_WAY ? 0 : response_number(number)), "the wrong response");
    if (number <= ONE_WAY)
        actor->result = decode(type->result, last_response.content);
    return NO_EXCEPTION;
}

const void *expect_call_at(const char *file, int line, struct actor *actor, enum exception expected, uint32_t number,
                           void *arguments)
{
    refused_at(file, line, actor, expected, try_call(actor, number, arguments));
    return actor->result;
}

const void *must_at(const char *file, int line, const struct actor *actor, enum exception outcome)
{
    refused_at(file, line, actor, NO_EXCEPTION, outcome);
    return actor->result;
}

void refused_at(const char *file, int line, const struct actor *actor, enum exception expected, enum exception outcome)
{
    if (outcome != expected)
        ck_abort_msg("%s:%d: expected %s, got %s (%s)", file, line, exception_name(expected), exception_name(outcome),
                     actor->details ? actor->details : "");
}

const struct callback *take_callback(struct actor *actor)
{
    return actor->callbacks_taken < actor->callbacks.count ? &actor->callbacks.items[actor->callbacks_taken++] : NULL;
}
