#include "rtid/session/session.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/random.h>

#include "rtid/base/quantity.h"
#include "rtid/session/backlog.h"
#include "rtid/session/best_effort.h"
#include "rtid/session/large_frames.h"
#include "rtid/session/outbox.h"
#include "rtid/session/path.h"
#include "rtid/session/resume.h"
#include "rtid/session/sites.h"

enum { LARGEST_OPENING_FRAME = 64, LARGEST_FRAME_WITHOUT_PASSWORD = 64 << 10, MOST_REFUSED_CONNECTS = 3 };

/* Those that are resuming, or are to be refused, need a connection too. */
enum { SPARE_CONNECTIONS = 256 };

enum { LONGEST_FAULT = 512, TLS_HANDSHAKE_START = 0x1603 };

void sessions_init(struct sessions *all, const struct federation_presets *presets)
{
    *all = (struct sessions){.executive = {.presets = presets, .limits = DEFAULT_LIMITS}};
    for (int wait = 0; wait < WAITS; wait++)
        list_init(&all->timers[wait]);
    list_init(&all->awaiting_turn);
    list_init(&all->changed);
    list_init(&all->backlogs);
}

void sessions_free(struct sessions *all)
{
    executive_free(&all->executive);
    map_free(&all->by_id);
    rope_free(&all->after_reply);
    map_free(&all->paths);
}

struct session *sessions_take_changed(struct sessions *all)
{
    if (list_is_empty(&all->changed))
        return NULL;
    struct session *session = container_of(all->changed.next, struct session, in_changed);
    if (session->is_overrun && !session->ended)
        outbox_give_up(session);
    list_remove(&session->in_changed);
    return session;
}

static void become(struct peer *peer, struct federate *federate)
{
    struct session *session = session_of_peer(peer);
    session->client.federate = federate;
    if (session->path)
        intake_fence(&session->path->intake, session->frames_received);
    site_leave(session);
}

/* Connections that say nothing must not keep out those that would. */
static void make_room(struct sessions *all)
{
    struct list *opening = &all->timers[WAIT_FOR_HANDSHAKE];
    uint64_t limit = all->executive.limits.connections;
    if (all->count >= limit + SPARE_CONNECTIONS && !list_is_empty(opening))
        session_fail(session_of_timer(timers_take_due(opening, UINT64_MAX), WAIT_FOR_HANDSHAKE),
                     "it was slowest to open a session, past the limit of %" PRIu64 " (max-connections)", limit);
}

struct session *session_open(struct sessions *all, void *connection, const char *host)
{
    make_room(all);
    all->count++;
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
                 .client = &session->client,
                 .host = host ? copy_text(host) : NULL},
        .client = {.executive = &all->executive, .peer = &session->peer},
        .all = all,
        .connection = connection,
        .last_received = NO_SEQUENCE,
    };
    list_init(&session->paused);
    list_init(&session->in_paused);
    list_init(&session->in_changed);
    list_init(&session->in_awaiting_turn);
    for (int wait = 0; wait < WAITS; wait++)
        list_init(&session->timers[wait].in_queue);
    session_start_timer(session, WAIT_FOR_HANDSHAKE, all->executive.limits.handshake_timeout);
    return session;
}

static void let_go(struct session *session, const char *fault)
{
    client_lost(&session->client, fault);
    backlog_end_overflow(session);
    outbox_unpause_all(session); /* nothing more is added to its outbox, and it may never read the rest */
    large_frame_release(session);
    for (int wait = 0; wait < WAITS; wait++)
        timer_stop(&session->timers[wait]);
}

void session_close(struct session *session)
{
    let_go(session, "its connection broke");
    site_leave(session);
    path_free(session);
    if (session->id != 0)
        map_remove(&session->all->by_id, session->id);
    session->all->count--;
    session->all->has_closed_some = true;
    list_remove(&session->in_paused);
    list_remove(&session->in_changed);
    rope_free(&session->outbox);
    sent_frames_free(&session->sent);
    free((char *)session->peer.host);
    free(session->fault);
    free(session);
}

void session_end(struct session *session, const char *fault)
{
    let_go(session, fault ? fault : "its connection ended");
    if (fault)
        session_tell_of_loss(session, fault);
    if (fault && !session->fault)
        session->fault = copy_text(fault);
    session->ended = true;
    session->request.is_pending = false;
    if (!session->fault)
        session_start_timer(session, WAIT_FOR_READER, limits_of(session)->stall_timeout);
    outbox_mark_changed(session);
}

void session_fail(struct session *session, const char *format, ...)
{
    char fault[LONGEST_FAULT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault, sizeof fault, format, arguments);
    va_end(arguments);
    text_mend_utf8(fault);
    session_end(session, fault);
}

static void send_number(struct session *session, enum frame_type type, uint32_t number)
{
    store_u32(outbox_begin_frame(session, type, sizeof number), number);
}

/* The id is all that a resume needs, so it must not be guessable. */
static bool choose_id(struct session *session)
{
    uint64_t id = 0;
    while (id == 0 || map_get(&session->all->by_id, id))
        if (getrandom(&id, sizeof id, 0) != sizeof id)
            return false;
    session->id = id;
    map_put(&session->all->by_id, id, session);
    return true;
}

/* One that has given no password makes way. It is closed before the turn ends. */
static bool has_room_for_session(struct sessions *all)
{
    if (all->by_id.count < all->executive.limits.connections)
        return true;
    list_for_each (timer, &all->timers[WAIT_FOR_HANDSHAKE], struct timer, in_queue) {
        struct session *other = session_of_timer(timer, WAIT_FOR_HANDSHAKE);
        if (other->id != 0) {
            session_end(other, "it had given no password when another needed its place (max-connections)");
            return true;
        }
    }
    return false;
}

static void begin_session(struct session *session, byte_span body)
{
    uint64_t limit = limits_of(session)->connections;
    if (body.len != sizeof(uint32_t) || load_u32(body.data) != PROTOCOL_VERSION) {
        send_number(session, FRAME_NEW_SESSION_STATUS, SESSION_UNSUPPORTED_VERSION);
        session_end(session, "it asked for a version of the protocol other than 1");
    } else if (!has_room_for_session(session->all)) {
        send_number(session, FRAME_NEW_SESSION_STATUS, SESSION_OUT_OF_RESOURCES);
        session_fail(session, "rtid is at its limit of %" PRIu64 " sessions (max-connections)", limit);
    } else if (!choose_id(session)) {
        send_number(session, FRAME_NEW_SESSION_STATUS, SESSION_OUT_OF_RESOURCES);
        session_end(session, "there was no randomness for its session id");
    } else {
        send_number(session, FRAME_NEW_SESSION_STATUS, SESSION_ACCEPTED);
        if (!session->all->executive.passwords)
            timer_stop(&session->timers[WAIT_FOR_HANDSHAKE]);
    }
}

static void follow_call_outside_federation(struct session *session)
{
    site_leave(session);
    if (session->client.connected)
        timer_stop(&session->timers[WAIT_FOR_HANDSHAKE]);
    else if (session->client.refused_connects >= MOST_REFUSED_CONNECTS)
        session_fail(session, "its credentials were refused %d times", MOST_REFUSED_CONNECTS);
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
    if (outcome == CALL_ANSWERED)
        outbox_respond(session, sequence, &response);
    else if (outcome == CALL_MALFORMED)
        session_end(session, "a call's arguments could not be decoded");
    if (!session->client.federate)
        follow_call_outside_federation(session);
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
        resume_note_request(session, header, body);
        return;
    }
    session->last_received = header.sequence;
    session->frames_received++;
    session->unanswered_bytes += header.size;
    if (session->id == 0 && header.type == FRAME_NEW_SESSION)
        begin_session(session, body);
    else if (session->id == 0)
        session_end(session, "its first frame did not ask for a session");
    else if (header.session != session->id)
        session_end(session, "a frame carries the id of another session");
    else
        serve_in_session(session, header, body);
}

/* Ends the session unless the next frame may have this size. */
static inline bool check_size(struct session *session, uint32_t size)
{
    if (session->id == 0 && (size < FRAME_HEADER_SIZE || size > LARGEST_OPENING_FRAME))
        session_end(session, size >> 16 == TLS_HANDSHAKE_START ? "it speaks TLS, on the port for plain connections"
                                                               : "it does not speak the HLA 4 Federate Protocol");
    else if (size < FRAME_HEADER_SIZE)
        session_end(session, "a frame is shorter than its header");
    else if (size > limits_of(session)->frame_bytes)
        session_fail(session, "a frame of %u bytes is larger than the limit of %s (max-frame-bytes)", size,
                     size_text(limits_of(session)->frame_bytes).text);
    else if (size > LARGEST_FRAME_WITHOUT_PASSWORD && timer_is_running(&session->timers[WAIT_FOR_HANDSHAKE]))
        session_end(session, "it sent a frame of more than 64 KiB before it had given a password");
    return !session->ended;
}

size_t session_receive(struct session *session, byte_span input)
{
    byte_span rest = input;
    uint32_t acknowledged = NO_SEQUENCE;
    session->all->serving = session;
    while (session_can_receive(session) && rest.len >= sizeof(uint32_t)) {
        uint32_t size = load_u32(rest.data);
        if (!check_size(session, size))
            break;
        if (rest.len < size) {
            if (size > LARGE_FRAME)
                large_frame_admit(session, size);
            break;
        }
        if (size > LARGE_FRAME)
            large_frame_release(session);
        struct frame_header header = frame_header_read(rest.data);
        acknowledged = header.last_received;
        serve_frame(session, header, span_of(rest.data + FRAME_HEADER_SIZE, size - FRAME_HEADER_SIZE));
        rest = span_after(rest, size);
    }
    session->all->serving = NULL;
    resume_note_received(session, acknowledged);
    if (session->peer.has_lanes)
        backlog_settle(session->backlog);
    return input.len - rest.len;
}
