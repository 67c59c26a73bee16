#include "tests/fuzz/player.h"

#include "rtid/base/text.h"
#include "tests/support/outbox.h"

struct player players[PLAYERS];
unsigned calls_served;

struct federate *federate_of(const struct player *player)
{
    return player->session ? player->session->client.federate : NULL;
}

void player_drop(struct player *player)
{
    if (player->session)
        session_close(player->session);
    buffer_free(&player->unserved);
    *player = (struct player){.last_received = NO_SEQUENCE};
}

void player_open(struct player *player)
{
    player_drop(player);
    player->session = session_open(&world.sessions, player, NULL);
    player->session->allows_datagrams = true;
    player_send(player, player_frame(player, FRAME_NEW_SESSION, span_of("\0\0\0\1", 4)));
}

void player_cut(struct player *player)
{
    if (player->is_cut)
        return;
    session_send_datagrams(player->session);
    size_t waiting = rope_size(&player->session->outbox);
    session_written(player->session, waiting > 0 ? random_below((uint32_t)waiting + 1) : 0);
    player->is_cut = session_suspend(player->session);
    if (player->is_cut)
        player->session->connection = NULL;
    else
        player_drop(player);
}

/* It does not send again what rtid has missed, but goes on from there. */
void player_resume(struct player *player, uint32_t last_received)
{
    uint8_t request[FRAME_HEADER_SIZE + 2 * sizeof(uint32_t)];
    struct frame_header header = {sizeof request, NO_SEQUENCE, player->session->id, last_received,
                                  FRAME_RESUME_REQUEST};
    uint8_t *body = frame_header_write(request, header);
    store_u32(body, last_received);
    store_u32(body + sizeof(uint32_t), ONE_IN(8) ? (uint32_t)odd_number(player->next_sequence) : 0);
    struct session *asker = session_open(&world.sessions, player, NULL);
    session_receive(asker, span_of(request, sizeof request));
    struct session *resumed = session_resume(asker);
    session_close(asker);
    if (!resumed)
        return;
    INSIST(resumed == player->session, "another session is resumed");
    resumed->connection = player;
    buffer_free(&player->unserved);
    player->is_cut = false;
    player->next_sequence = sequence_after(resumed->last_received);
    player->last_received = last_received == NO_SEQUENCE ? last_received : last_received & ~NO_SEQUENCE;
    players_exchange();
}

byte_span player_frame(struct player *player, enum frame_type type, byte_span body)
{
    struct frame_header header = {(uint32_t)(FRAME_HEADER_SIZE + body.len), player->next_sequence++,
                                  player->session ? player->session->id : 0, player->last_received, type};
    byte_span frame = span_of(world_alloc(header.size), header.size);
    span_copy(frame_header_write(frame.data, header), body);
    return frame;
}

void player_send(struct player *player, byte_span bytes)
{
    if (player->session && bytes.len > 0)
        span_copy(buffer_extend(&player->unserved, bytes.len), bytes);
    players_exchange();
}

void player_call(struct player *player, uint32_t number, void *arguments)
{
    ((ProtobufCMessage *)arguments)->descriptor = call_type(number > ONE_WAY ? number - ONE_WAY : number)->arguments;
    player_send(player, player_frame(player, FRAME_CALL, enveloped(number, encoded(arguments))));
}

static bool decodes(const ProtobufCMessageDescriptor *type, byte_span content)
{
    ProtobufCMessage *message = protobuf_c_message_unpack(type, NULL, content.len, content.data);
    protobuf_c_message_free_unpacked(message, NULL);
    return message != NULL;
}

bool is_callback(uint32_t number, byte_span arguments)
{
    return callback_type(number) && decodes(callback_type(number)->arguments, arguments);
}

static void check_response(uint32_t number, byte_span content)
{
    if (number == RESPONSE_EXCEPTION) {
        const Hla__Exception *refusal = arena_unpack(&world.memory, &hla__exception__descriptor, content);
        INSIST(refusal && *refusal->details && text_is_utf8(refusal->details), "a refusal has no readable reason");
        return;
    }
    const struct call_type *call = call_type(number < FIRST_EXTENSION ? number - 1 : number);
    INSIST(call && decodes(call->result, content), "rtid sent a malformed result, numbered %u", number);
    calls_served++;
}

static void check_frame(struct player *player, struct frame_header header, byte_span body)
{
    uint32_t number = 0;
    byte_span content;
    if (header.type == FRAME_CALLBACK) {
        INSIST(envelope_open(body, &number, &content) && is_callback(number, content),
               "rtid sent a malformed callback, numbered %u", number);
    } else if (header.type == FRAME_CALL_RESPONSE) {
        INSIST(body.len > 4 && envelope_open(span_after(body, 4), &number, &content), "rtid sent a malformed response");
        check_response(number, content);
    } else if (header.type != FRAME_HEARTBEAT_RESPONSE) {
        return;
    }
    INSIST(player->last_received == NO_SEQUENCE || header.sequence == sequence_after(player->last_received),
           "rtid sent frame %u after %u", header.sequence, player->last_received);
    player->last_received = header.sequence;
}

static bool read_outbox(struct player *player)
{
    struct session *session = player->session;
    session_send_datagrams(session);
    size_t size = player->stalled ? 0 : rope_size(&session->outbox);
    if (size == 0)
        return false;
    byte_span bytes = copy_front(&session->outbox, allocate(size), size);
    for (byte_span rest = bytes; rest.len > 0;) {
        INSIST(rest.len >= FRAME_HEADER_SIZE && load_u32(rest.data) >= FRAME_HEADER_SIZE &&
                   load_u32(rest.data) <= rest.len,
               "rtid sent a frame of the wrong size");
        struct frame_header header = frame_header_read(rest.data);
        check_frame(player, header, span_of(rest.data + FRAME_HEADER_SIZE, header.size - FRAME_HEADER_SIZE));
        rest = span_after(rest, header.size);
    }
    free(bytes.data);
    session_written(session, size);
    return true;
}

/* rtid gets a copy of exactly that size, so that reading past it, or keeping it, is seen. */
static bool serve(struct player *player)
{
    size_t size = buffer_size(&player->unserved);
    if (size == 0 || !session_can_receive(player->session))
        return false;
    uint8_t *copy = memcpy(allocate(size), buffer_front(&player->unserved), size);
    size_t served = session_receive(player->session, span_of(copy, size));
    free(copy);
    buffer_consume(&player->unserved, served);
    return served > 0;
}

void players_exchange(void)
{
    for (bool moved = true; moved;) {
        moved = false;
        for (struct player *player = players; player < players + PLAYERS; player++) {
            if (!player->session || player->is_cut)
                continue;
            moved |= serve(player);
            moved |= read_outbox(player);
        }
        while (sessions_take_changed(&world.sessions))
            continue;
    }
}
