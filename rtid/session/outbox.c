#include "rtid/session/outbox.h"

#include "rtid/base/quantity.h"
#include "rtid/session/backlog.h"
#include "rtid/session/path.h"
#include "rtid/session/resume.h"

enum { PAUSE_ABOVE = 1 << 20, UNPAUSE_BELOW = PAUSE_ABOVE / 4 };

static size_t size_of_load(const struct session *session, struct load load)
{
    return load.kind != LOAD_OF_OUTBOX && session->backlog ? backlog_load(session->backlog, load)
                                                           : rope_size(&session->outbox);
}

size_t session_unread(const struct session *session)
{
    const struct backlog *backlog = session->backlog;
    return rope_size(&session->outbox) + (backlog ? backlog_load(backlog, (struct load){.kind = LOAD_OF_NOTICES}) +
                                                        backlog_load(backlog, (struct load){.kind = LOAD_OF_DELIVERIES})
                                                  : 0);
}

/* One grant may release all that the federation has queued, and one frame may be larger than that. */
static uint64_t most_unread(const struct limits *limits)
{
    uint64_t most = limits->queued_bytes > limits->frame_bytes ? limits->queued_bytes : limits->frame_bytes;
    return most + most / 16 + 2 * (uint64_t)PAUSE_ABOVE;
}

static char *describe_overrun(const struct session *session)
{
    return format_text("it has left more than %s unread (max-queued-bytes)",
                       size_text(limits_of(session)->queued_bytes).text);
}

void session_tell_of_loss(struct session *session, const char *fault)
{
    if (session->was_told_of_loss || session->id == 0 || session->ended)
        return;
    session->was_told_of_loss = true;
    client_trace_callback(&session->client, CALLBACK_CONNECTION_LOST);
    size_t size = field_size(1, strlen(fault));
    uint8_t *envelope = outbox_append_frame(session, FRAME_CALLBACK, field_size(CALLBACK_CONNECTION_LOST, size));
    write_bytes_field(field_begin(envelope, CALLBACK_CONNECTION_LOST, size), 1, span_of(fault, strlen(fault)));
}

void outbox_drop_delivery(struct session *session)
{
    if (session->was_told_of_loss)
        return;
    char *fault = describe_overrun(session);
    session_tell_of_loss(session, fault);
    free(fault);
}

void outbox_give_up(struct session *session)
{
    char *fault = describe_overrun(session);
    session_end(session, fault);
    free(fault);
}

const struct session *session_first_held_up(const struct session *session)
{
    list_for_each (sender, &session->paused, struct session, in_paused)
        if (sender != session)
            return sender;
    return NULL;
}

void outbox_check_overrun(struct session *session)
{
    if (session_unread(session) - session->rewound <= most_unread(limits_of(session)))
        return;
    session->is_overrun = true;
    outbox_mark_changed(session);
}

void outbox_pause_sender_if_full(struct session *session, struct load load)
{
    if (size_of_load(session, load) <= PAUSE_ABOVE)
        return;
    outbox_check_overrun(session);
    struct session *sender = session->all->serving;
    if (!sender || sender->paused_for)
        return;
    if (sender != session && !session_first_held_up(session))
        session_start_timer(session, WAIT_FOR_READER, limits_of(session)->stall_timeout);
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

static void note_progress(struct session *session)
{
    if (session->ended || session_first_held_up(session))
        session_start_timer(session, WAIT_FOR_READER, limits_of(session)->stall_timeout);
    else
        timer_stop(&session->timers[WAIT_FOR_READER]);
}

void session_written(struct session *session, size_t size)
{
    if (session->path)
        path_note_written(session, size);
    resume_keep_written(session, size);
    session->bytes_written += size;
    session->write_fell_short = rope_size(&session->outbox) > 0;
    if (session->backlog)
        backlog_release(session->backlog);
    if (session->backlog && !session->write_fell_short && lanes_are_empty(&session->backlog->lanes))
        backlog_end_overflow(session);
    list_for_each (sender, &session->paused, struct session, in_paused)
        if (size_of_load(session, sender->paused_by) < UNPAUSE_BELOW)
            unpause(sender);
    if (size > 0 && timer_is_running(&session->timers[WAIT_FOR_READER]))
        note_progress(session);
}

/* The last `shared_size` bytes of the body are not given room. */
static inline uint8_t *append_frame(struct session *session, enum frame_type type, size_t body_size, size_t shared_size)
{
    size_t size = FRAME_HEADER_SIZE + body_size;
    uint8_t *frame = rope_extend(&session->outbox, size - shared_size);
    uint32_t sequence = session->next_sequence;
    session->next_sequence = sequence_after(sequence);
    session->frames_sent++;
    session->unanswered_bytes = 0;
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
    client_trace_callback(&session->client, number);
    size_t size = arguments.len + fields.len;
    uint8_t *envelope = outbox_append_frame(session, FRAME_CALLBACK, field_size(number, size));
    span_copy(span_copy(field_begin(envelope, number, size), arguments), fields);
}

void outbox_append_signal(struct session *session, enum callback_number number, const ProtobufCMessage *signal)
{
    size_t size = protobuf_c_message_get_packed_size(signal);
    uint8_t *envelope = outbox_append_frame(session, FRAME_CALLBACK, field_size(number, size));
    protobuf_c_message_pack(signal, field_begin(envelope, number, size));
}

uint8_t *outbox_begin_frame(struct session *session, enum frame_type type, size_t body_size)
{
    uint8_t *body = outbox_append_frame(session, type, body_size);
    outbox_pause_sender_if_full(session, (struct load){.kind = LOAD_OF_OUTBOX});
    return body;
}

/* As append_frame(), for an envelope that must follow the response. */
static uint8_t *keep_back(struct session *session, size_t size, size_t shared_size)
{
    uint8_t *record = rope_extend(&session->all->after_reply, sizeof(uint32_t) + size - shared_size);
    store_u32(record, (uint32_t)size);
    return record + sizeof(uint32_t);
}

NEVER_INLINE void keep_back_delivery(struct session *session, byte_span envelope, struct shared_bytes *shared)
{
    uint8_t *room = keep_back(session, envelope.len, shared ? envelope.len : 0);
    if (shared)
        rope_share(&session->all->after_reply, shared);
    else
        span_copy(room, envelope);
}

uint8_t *outbox_begin_callback(struct peer *peer, enum callback_number number, size_t size)
{
    struct session *session = session_of_peer(peer);
    client_trace_callback(&session->client, number);
    size_t envelope_size = field_size(number, size);
    bool waits = session->owes_response && !callback_goes_ahead(number);
    uint8_t *envelope =
        waits ? keep_back(session, envelope_size, 0) : outbox_begin_frame(session, FRAME_CALLBACK, envelope_size);
    return field_begin(envelope, number, size);
}

NEVER_INLINE void trace_envelope(const struct session *session, byte_span envelope)
{
    uint32_t number;
    if (envelope_open(envelope, &number, &(byte_span){0}))
        client_trace_callback(&session->client, (enum callback_number)number);
}

void outbox_send_delivery(struct peer *peer, byte_span envelope, struct shared_bytes *shared)
{
    struct session *session = session_of_peer(peer);
    if (session->is_overrun) {
        outbox_drop_delivery(session);
        return;
    }
    if (session->all->executive.traces)
        trace_envelope(session, envelope);
    if (session->owes_response) {
        keep_back_delivery(session, envelope, shared);
        return;
    }
    if (shared && !session->path) { /* a path reads each frame in one piece */
        append_frame(session, FRAME_CALLBACK, envelope.len, envelope.len);
        rope_share(&session->outbox, shared);
    } else {
        memcpy(append_frame(session, FRAME_CALLBACK, envelope.len, 0), envelope.data, envelope.len);
    }
    if (rope_size(&session->outbox) > PAUSE_ABOVE) /* which spares most deliveries the call */
        outbox_pause_sender_if_full(session, (struct load){.kind = LOAD_OF_OUTBOX});
}

/* Lanes and paths act on what has been written, which they may not do in the middle of a call. */
void outbox_hasten(struct peer *peer)
{
    struct session *session = session_of_peer(peer);
    if (session->all->write_early && !session->owes_response && !session->backlog && !session->path)
        session->all->write_early(session);
}

static void release_callbacks(struct session *session, struct rope *waiting)
{
    while (rope_size(waiting) > 0) {
        size_t size = load_u32(rope_front(waiting).data);
        rope_consume(waiting, sizeof(uint32_t));
        if (size >= WORTH_SHARING && !session->path) {
            append_frame(session, FRAME_CALLBACK, size, size);
            rope_move(&session->outbox, waiting, size);
        } else {
            memcpy(append_frame(session, FRAME_CALLBACK, size, 0), rope_front(waiting).data, size);
            rope_consume(waiting, size);
        }
    }
    outbox_pause_sender_if_full(session, (struct load){.kind = LOAD_OF_OUTBOX});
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
