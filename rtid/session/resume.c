#include "rtid/session/resume.h"

#include "rtid/base/log.h"
#include "rtid/session/large_frames.h"
#include "rtid/session/outbox.h"
#include "rtid/session/path.h"

enum { RESUME_BODY_SIZE = 2 * sizeof(uint32_t), STATUS_SIZE = FRAME_HEADER_SIZE + RESUME_BODY_SIZE };

/* How much a federate that wants receipts may send without hearing from rtid. */
enum { RECEIPT_AFTER = 256 << 10 };

void resume_keep_written(struct session *session, size_t size)
{
    const struct limits *limits = limits_of(session);
    size_t dropped = limits->resume_timeout == 0 || size < session->unwritten_status ? size : session->unwritten_status;
    if (dropped > 0) {
        rope_consume(&session->outbox, dropped);
        session->unwritten_status -= dropped < session->unwritten_status ? dropped : session->unwritten_status;
    }
    session->rewound -= size < session->rewound ? size : session->rewound;
    sent_frames_take(&session->sent, &session->outbox, size - dropped, session->frames_sent);
    if (rope_size(&session->sent.bytes) > limits->resume_bytes)
        sent_frames_forget(&session->sent, UINT64_MAX, limits->resume_bytes);
}

void resume_note_received(struct session *session, uint32_t sequence)
{
    sent_frames_forget_quickly(&session->sent, frames_through(session, sequence));
    if (session->unanswered_bytes < RECEIPT_AFTER || !session->peer.wants_receipts || session->ended)
        return;
    store_u32(outbox_append_frame(session, FRAME_HEARTBEAT_RESPONSE, sizeof(uint32_t)), NO_SEQUENCE);
}

bool session_suspend(struct session *session)
{
    uint64_t timeout = limits_of(session)->resume_timeout;
    if (timeout == 0 || session->ended || timer_is_running(&session->timers[WAIT_FOR_HANDSHAKE]))
        return false;
    outbox_mark_changed(session);
    if (session->peer.resumable_until != 0)
        return true;
    session->peer.resumable_until = session_start_timer(session, WAIT_FOR_RESUME, timeout);
    const struct federate *federate = session->client.federate;
    if (federate)
        log_message(LOG_INFO, "the connection of \"%s\" in \"%s\" is cut; it has %g s to resume", federate->name,
                    federate->federation->name, seconds_of(timeout));
    return true;
}

void sessions_close_suspended(struct sessions *all)
{
    for (struct timer *timer; (timer = timers_take_due(&all->timers[WAIT_FOR_RESUME], UINT64_MAX - 1));)
        session_close(session_of_timer(timer, WAIT_FOR_RESUME));
}

void resume_note_request(struct session *session, struct frame_header header, byte_span body)
{
    if (body.len != RESUME_BODY_SIZE) {
        session_end(session, "its resume request is malformed");
        return;
    }
    session->request =
        (struct resume_request){true, header.session, load_u32(body.data), load_u32(body.data + sizeof(uint32_t))};
    outbox_mark_changed(session);
}

/* It is outside the session's numbering. */
static void write_status(struct rope *rope, uint64_t id, enum resume_status status, uint32_t last_received)
{
    uint8_t *body =
        frame_header_write(rope_extend(rope, STATUS_SIZE),
                           (struct frame_header){STATUS_SIZE, NO_SEQUENCE, id, last_received, FRAME_RESUME_STATUS});
    store_u32(body, status);
    store_u32(body + sizeof(uint32_t), last_received);
}

/* Whoever knows the id has had the first frame, though a stock client does not count it. */
static uint64_t frames_had(const struct session *session, const struct resume_request *request)
{
    return request->last_received == NO_SEQUENCE ? 1 : frames_through(session, request->last_received);
}

static bool federate_can_resend(const struct session *session, const struct resume_request *request)
{
    return request->oldest_available == NO_SEQUENCE ||
           sequence_reaches(sequence_after(session->last_received), request->oldest_available);
}

static bool rtid_can_resend(struct session *session, const struct resume_request *request)
{
    uint64_t had = frames_had(session, request);
    sent_frames_forget(&session->sent, had, 0);
    return had > 0 && session->sent.forgotten.frames == had;
}

/* The outbox becomes the status, what is to be sent again, and what it had. */
static void rewind_outbox(struct session *session)
{
    size_t unexamined = session->path ? rope_size(&session->outbox) - session->path->examined : 0;
    rope_consume(&session->outbox, session->unwritten_status);
    session->rewound += STATUS_SIZE - session->unwritten_status + rope_size(&session->sent.bytes);
    struct rope outbox = {0};
    write_status(&outbox, session->id, RESUME_ACCEPTED, session->last_received);
    rope_move(&outbox, &session->sent.bytes, rope_size(&session->sent.bytes));
    rope_move(&outbox, &session->outbox, rope_size(&session->outbox));
    rope_free(&session->outbox);
    session->outbox = outbox;
    session->unwritten_status = STATUS_SIZE;
    if (session->path)
        session->path->examined = rope_size(&outbox) - unexamined;
}

static struct session *refuse_resume(struct session *asker, enum resume_status status, const char *fault)
{
    write_status(&asker->outbox, asker->request.session, status, NO_SEQUENCE);
    session_end(asker, fault);
    return NULL;
}

struct session *session_resume(struct session *asker)
{
    asker->request.is_pending = false;
    struct session *session = map_get(&asker->all->by_id, asker->request.session);
    /* An id that has been kept secret must not be taken from a plain connection. */
    if (!session || session->ended || session->is_encrypted != asker->is_encrypted ||
        limits_of(asker)->resume_timeout == 0)
        return refuse_resume(asker, RESUME_UNKNOWN_SESSION, "it tried to resume a session that rtid does not have");
    if (!federate_can_resend(session, &asker->request))
        return refuse_resume(
            asker, RESUME_TOO_LITTLE_HISTORY,
            "it cannot resume, since it has not kept what rtid missed (a stock client's messageQueue.size)");
    if (!rtid_can_resend(session, &asker->request))
        return refuse_resume(asker, RESUME_TOO_LITTLE_HISTORY,
                             "it cannot resume, since rtid has not kept what it missed (resume-bytes)");
    rewind_outbox(session);
    large_frame_release(session);
    timer_stop(&session->timers[WAIT_FOR_RESUME]);
    session->peer.resumable_until = 0;
    outbox_mark_changed(session);
    const struct federate *federate = session->client.federate;
    if (federate)
        log_message(LOG_INFO, "\"%s\" in \"%s\" has resumed", federate->name, federate->federation->name);
    return session;
}
