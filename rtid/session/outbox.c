#include "rtid/session/outbox.h"

#include "rtid/session/backlog.h"
#include "rtid/session/path.h"

enum { PAUSE_ABOVE = 1 << 20, UNPAUSE_BELOW = PAUSE_ABOVE / 4 };

static size_t size_of_load(const struct session *session, struct load load)
{
    return load.kind != LOAD_OF_OUTBOX && session->backlog ? backlog_load(session->backlog, load)
                                                           : rope_size(&session->outbox);
}

void outbox_pause_sender_if_full(struct session *session, struct load load)
{
    struct session *sender = session->all->serving;
    if (size_of_load(session, load) <= PAUSE_ABOVE || !sender || sender->paused_for)
        return;
    sender->paused_for = session;
    sender->paused_by = load;
    list_append(&session->paused, &sender->in_paused);
    outbox_mark_changed(sender);
}

static void unpause(struct session *sender)
{
    sender->paused_for = NULL;
    list_remove(&sender->in_paused);
    outbox_mark_changed(sender);
}

void outbox_unpause_all(struct session *session)
{
    list_for_each (sender, &session->paused, struct session, in_paused)
        unpause(sender);
}

void session_written(struct session *session, size_t size)
{
    if (session->path)
        path_note_written(session, size);
    rope_consume(&session->outbox, size);
    session->write_fell_short = rope_size(&session->outbox) > 0;
    if (session->backlog)
        backlog_release(session->backlog);
    if (session->backlog && !session->write_fell_short && lanes_are_empty(&session->backlog->lanes))
        backlog_end_overflow(session);
    list_for_each (sender, &session->paused, struct session, in_paused)
        if (size_of_load(session, sender->paused_by) < UNPAUSE_BELOW)
            unpause(sender);
}

/* The last `shared_size` bytes of the body are not given room. */
static inline uint8_t *append_frame(struct session *session, enum frame_type type, size_t body_size, size_t shared_size)
{
    size_t size = FRAME_HEADER_SIZE + body_size;
    uint8_t *frame = rope_extend(&session->outbox, size - shared_size);
    uint32_t sequence = session->next_sequence;
    session->next_sequence = sequence_after(sequence);
    session->frames_sent++;
    outbox_mark_changed(session);
    return frame_header_write(
        frame, (struct frame_header){(uint32_t)size, sequence, session->id, session->last_received, type});
}

uint8_t *outbox_append_frame(struct session *session, enum frame_type type, size_t body_size)
{
    return append_frame(session, type, body_size, 0);
}

void outbox_append_callback(struct session *session, enum callback_number number, byte_span arguments, byte_span fields)
{
    size_t size = arguments.len + fields.len;
    uint8_t *envelope = outbox_append_frame(session, FRAME_CALLBACK, field_size(number, size));
    span_copy(span_copy(field_begin(envelope, number, size), arguments), fields);
}

uint8_t *outbox_begin_frame(struct session *session, enum frame_type type, size_t body_size)
{
    uint8_t *body = outbox_append_frame(session, type, body_size);
    outbox_pause_sender_if_full(session, (struct load){.kind = LOAD_OF_OUTBOX});
    return body;
}

uint8_t *outbox_begin_callback(struct peer *peer, enum callback_number number, size_t size)
{
    struct session *session = container_of(peer, struct session, peer);
    size_t envelope_size = field_size(number, size);
    bool waits = session->owes_response && !callback_goes_ahead(number);
    uint8_t *envelope = waits ? buffer_extend(&session->all->after_reply, envelope_size)
                              : outbox_begin_frame(session, FRAME_CALLBACK, envelope_size);
    return field_begin(envelope, number, size);
}

void outbox_send_delivery(struct peer *peer, byte_span envelope, struct shared_bytes *shared)
{
    struct session *session = container_of(peer, struct session, peer);
    if (session->owes_response) {
        span_copy(buffer_extend(&session->all->after_reply, envelope.len), envelope);
        return;
    }
    if (shared && !session->path) { /* a path reads the outbox */
        append_frame(session, FRAME_CALLBACK, envelope.len, envelope.len);
        rope_share(&session->outbox, shared);
    } else {
        memcpy(append_frame(session, FRAME_CALLBACK, envelope.len, 0), envelope.data, envelope.len);
    }
    if (rope_size(&session->outbox) > PAUSE_ABOVE)
        outbox_pause_sender_if_full(session, (struct load){.kind = LOAD_OF_OUTBOX});
}

/* Lanes and paths act on what has been written, which they may not do in the middle of a call. */
void outbox_hasten(struct peer *peer)
{
    struct session *session = container_of(peer, struct session, peer);
    if (session->all->write_early && !session->owes_response && !session->backlog && !session->path)
        session->all->write_early(session);
}

static void release_callbacks(struct session *session, struct buffer *waiting)
{
    byte_span rest = span_of(buffer_front(waiting), buffer_size(waiting));
    for (const uint8_t *start; (start = rest.data) && field_take(&rest, &(uint32_t){0}, &(byte_span){0});) {
        byte_span envelope = span_of(start, (size_t)(rest.data - start));
        span_copy(outbox_begin_frame(session, FRAME_CALLBACK, envelope.len), envelope);
    }
    buffer_consume(waiting, buffer_size(waiting));
}

void outbox_respond(struct session *session, uint32_t sequence, const struct response *response)
{
    size_t size = sizeof sequence + field_size(response->number, response->content.len);
    uint8_t *body = outbox_begin_frame(session, FRAME_CALL_RESPONSE, size);
    store_u32(body, sequence);
    span_copy(field_begin(body + sizeof sequence, response->number, response->content.len), response->content);
    release_callbacks(session, &session->all->after_reply);
    if (session->backlog)
        backlog_release(session->backlog);
}
