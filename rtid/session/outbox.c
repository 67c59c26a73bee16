#include "rtid/session/outbox.h"

#include "rtid/session/backlog.h"
#include "rtid/session/path.h"

enum { PAUSE_ABOVE = 1 << 20, UNPAUSE_BELOW = PAUSE_ABOVE / 4 };

void outbox_mark_changed(struct session *session)
{
    if (list_is_empty(&session->in_changed))
        list_append(&session->all->changed, &session->in_changed);
}

static size_t size_of_load(const struct session *session, struct load load)
{
    return load.kind != LOAD_OF_OUTBOX && session->backlog ? backlog_load(session->backlog, load)
                                                           : buffer_size(&session->outbox);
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
    buffer_consume(&session->outbox, size);
    session->write_fell_short = buffer_size(&session->outbox) > 0;
    if (session->backlog)
        backlog_release(session->backlog);
    if (session->backlog && !session->write_fell_short && lanes_are_empty(&session->backlog->lanes))
        backlog_end_overflow(session);
    list_for_each (sender, &session->paused, struct session, in_paused)
        if (size_of_load(session, sender->paused_by) < UNPAUSE_BELOW)
            unpause(sender);
}

uint8_t *outbox_append_frame(struct session *session, enum frame_type type, size_t body_size)
{
    struct frame_header header = {(uint32_t)(FRAME_HEADER_SIZE + body_size), session->next_sequence, session->id,
                                  session->last_received, type};
    session->next_sequence = sequence_after(session->next_sequence);
    session->frames_sent++;
    outbox_mark_changed(session);
    return frame_header_write(buffer_extend(&session->outbox, header.size), header);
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
