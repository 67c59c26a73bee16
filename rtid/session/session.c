#include "rtid/session/session.h"

#include <sys/random.h>

#include "rtid/session/backlog.h"
#include "rtid/session/best_effort.h"
#include "rtid/session/outbox.h"
#include "rtid/session/path.h"
#include "rtid/session/sites.h"

enum { LARGEST_FRAME = 64 << 20, LARGEST_OPENING_FRAME = 64 };

void sessions_init(struct sessions *all, const struct federation_presets *presets)
{
    *all = (struct sessions){.executive = {.presets = presets}};
    list_init(&all->changed);
    list_init(&all->backlogs);
}

void sessions_free(struct sessions *all)
{
    executive_free(&all->executive);
    buffer_free(&all->after_reply);
    map_free(&all->paths);
}

struct session *sessions_take_changed(struct sessions *all)
{
    if (list_is_empty(&all->changed))
        return NULL;
    struct session *session = container_of(all->changed.next, struct session, in_changed);
    list_remove(&session->in_changed);
    return session;
}

static void become(struct peer *peer, struct federate *federate)
{
    struct session *session = container_of(peer, struct session, peer);
    session->client.federate = federate;
    if (session->path)
        intake_fence(&session->path->intake, session->frames_received);
    site_leave(session);
}

struct session *session_open(struct sessions *all, void *connection)
{
    struct session *session = allocate(sizeof *session);
    *session = (struct session){
        .peer = {.begin_callback = outbox_begin_callback,
                 .send_delivery = outbox_send_delivery,
                 .hasten = outbox_hasten,
                 .queue_notice = backlog_queue_notice,
                 .queue_delivery = backlog_queue_delivery,
                 .use_lanes = backlog_use_lanes,
                 .deliver_best_effort = best_effort_deliver,
                 .offer_datagrams = path_offer,
                 .become = become,
                 .client = &session->client},
        .client = {.executive = &all->executive, .peer = &session->peer},
        .all = all,
        .connection = connection,
        .last_received = NO_SEQUENCE,
    };
    list_init(&session->paused);
    list_init(&session->in_paused);
    list_init(&session->in_changed);
    return session;
}

void session_close(struct session *session)
{
    client_lost(&session->client, "its connection broke");
    backlog_end_overflow(session);
    site_leave(session);
    path_free(session);
    outbox_unpause_all(session);
    list_remove(&session->in_paused);
    list_remove(&session->in_changed);
    rope_free(&session->outbox);
    free(session);
}

void session_end(struct session *session, const char *fault)
{
    client_lost(&session->client, fault ? fault : "its connection ended");
    backlog_end_overflow(session);
    outbox_unpause_all(session); /* nothing more is added to its outbox, and it may never read the rest */
    session->ended = true;
    session->fault = fault;
    outbox_mark_changed(session);
}

static void send_number(struct session *session, enum frame_type type, uint32_t number)
{
    store_u32(outbox_begin_frame(session, type, sizeof number), number);
}

static void begin_session(struct session *session, byte_span body)
{
    if (body.len != sizeof(uint32_t) || load_u32(body.data) != PROTOCOL_VERSION) {
        send_number(session, FRAME_NEW_SESSION_STATUS, SESSION_UNSUPPORTED_VERSION);
        session_end(session, "it asked for a version of the protocol other than 1");
    } else if (getrandom(&session->id, sizeof session->id, 0) != sizeof session->id) {
        send_number(session, FRAME_NEW_SESSION_STATUS, SESSION_OUT_OF_RESOURCES);
        session_end(session, "there was no randomness for its session id");
    } else {
        session->id |= session->id == 0;
        send_number(session, FRAME_NEW_SESSION_STATUS, SESSION_ACCEPTED);
    }
}

/* A session ends with its connection, so there is never one to resume. */
static void refuse_resume(struct session *session, struct frame_header header)
{
    session->id = header.session;
    uint8_t *body = outbox_begin_frame(session, FRAME_RESUME_STATUS, 2 * sizeof(uint32_t));
    store_u32(body, RESUME_UNKNOWN_SESSION);
    store_u32(body + sizeof(uint32_t), NO_SEQUENCE);
    session_end(session, "it tried to resume a session, which rtid does not support");
}

static void serve_call_frame(struct session *session, uint32_t sequence, byte_span body)
{
    uint32_t number;
    byte_span arguments;
    if (!envelope_open(body, &number, &arguments)) {
        session_end(session, "a call's envelope is not a single protobuf field");
        return;
    }
    if (number == ONE_WAY + CALL_SIGNAL_SITE) {
        site_take_request(session, arguments);
        return;
    }
    if (session->path && !path_screen_call(session, number, &arguments))
        return;
    if (number <= ONE_WAY)
        backlog_end_overflow(session);
    struct response response;
    session->owes_response = number <= ONE_WAY;
    enum call_outcome outcome = serve_call(&session->client, number, arguments, &response);
    session->owes_response = false;
    if (!session->client.federate)
        site_leave(session);
    if (outcome == CALL_ANSWERED)
        outbox_respond(session, sequence, &response);
    else if (outcome == CALL_MALFORMED)
        session_end(session, "a call's arguments could not be decoded");
}

static void serve_in_session(struct session *session, struct frame_header header, byte_span body)
{
    switch (header.type) {
    case FRAME_CALL:
        serve_call_frame(session, header.sequence, body);
        break;
    case FRAME_CALLBACK_RESPONSE:
        if (session->peer.has_lanes && body.len >= sizeof(uint32_t))
            backlog_acknowledge(session->backlog, body);
        break;
    case FRAME_HEARTBEAT:
        backlog_end_overflow(session);
        send_number(session, FRAME_HEARTBEAT_RESPONSE, header.sequence);
        break;
    case FRAME_TERMINATE:
        session_end(session, NULL);
        outbox_begin_frame(session, FRAME_TERMINATED, 0);
        break;
    default:
        session_end(session, "it sent a type of frame that a federate cannot send in a session");
    }
    if (session->path) {
        path_note_acknowledged(session, header.last_received);
        path_release_held(session);
    }
}

static void serve_frame(struct session *session, struct frame_header header, byte_span body)
{
    if (session->id == 0 && header.type == FRAME_RESUME_REQUEST) {
        refuse_resume(session, header);
        return;
    }
    session->last_received = header.sequence;
    session->frames_received++;
    if (session->id == 0 && header.type == FRAME_NEW_SESSION)
        begin_session(session, body);
    else if (session->id == 0)
        session_end(session, "its first frame did not ask for a session");
    else if (header.session != session->id)
        session_end(session, "a frame carries the id of another session");
    else
        serve_in_session(session, header, body);
}

static const char *fault_in_size(const struct session *session, uint32_t size)
{
    if (session->id == 0 && (size < FRAME_HEADER_SIZE || size > LARGEST_OPENING_FRAME))
        return "it does not speak the HLA 4 Federate Protocol";
    if (size < FRAME_HEADER_SIZE)
        return "a frame is shorter than its header";
    return size > LARGEST_FRAME ? "a frame is larger than the limit of 64 MiB" : NULL;
}

size_t session_receive(struct session *session, byte_span input)
{
    byte_span rest = input;
    session->all->serving = session;
    while (session_can_receive(session) && rest.len >= sizeof(uint32_t)) {
        uint32_t size = load_u32(rest.data);
        const char *fault = fault_in_size(session, size);
        if (fault)
            session_end(session, fault);
        if (fault || rest.len < size)
            break;
        serve_frame(session, frame_header_read(rest.data),
                    span_of(rest.data + FRAME_HEADER_SIZE, size - FRAME_HEADER_SIZE));
        rest = span_after(rest, size);
    }
    session->all->serving = NULL;
    if (session->peer.has_lanes)
        backlog_settle(session->backlog);
    return input.len - rest.len;
}
