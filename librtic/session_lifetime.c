/* Opening and closing a session. */
#include "librtic/session.h"

#include "librtic/groups/site.h"
#include "librtic/path.h"
#include "librtic/poller.h"

static void check_status(struct session *session, const struct buffer *answer)
{
    uint32_t status = answer->size == sizeof status ? load_u32(answer->data) : UINT32_MAX;
    if (status == SESSION_UNSUPPORTED_VERSION)
        session_lose(session, "the peer does not speak version %d of the protocol", PROTOCOL_VERSION);
    else if (status == SESSION_OUT_OF_RESOURCES)
        session_lose(session, "rtid has no room for another session; see its max-connections");
    else if (status != SESSION_ACCEPTED)
        session_lose(session, "the peer refused the session");
}

bool session_open(struct session *session, struct stream stream, struct destination destination, double deadline)
{
    session_free(session);
    *session = (struct session){
        .state = SESSION_OPEN,
        .stream = stream,
        .destination = destination,
        .resumption = {.timer = -1, .attempt.fd = -1},
        .poller = -1,
        .last_received = NO_SEQUENCE,
        .frames_written = session->frames_written,
        .frames_before_open = session->frames_written,
    };
    uint8_t *body = session_write(session, FRAME_NEW_SESSION, sizeof(uint32_t));
    if (!body) {
        session_lose(session, "out of memory");
        return false;
    }
    store_u32(body, PROTOCOL_VERSION);
    struct buffer answer = {0};
    if (session_await_answer(session, FRAME_NEW_SESSION_STATUS, &answer, deadline))
        check_status(session, &answer);
    buffer_free(&answer);
    return session->state == SESSION_OPEN;
}

void session_allow_resumes(struct session *session, double timeout)
{
    session->resumption.timeout = timeout > 0 ? timeout : 0;
    session->sent.forgotten = session->frames_written;
}

void session_close(struct session *session, double deadline)
{
    /* Closing with input unread would reset the connection, and rtid could lose the last calls. */
    if (session->state == SESSION_OPEN && session_write(session, FRAME_TERMINATE, 0))
        session_await_answer(session, FRAME_TERMINATED, NULL, deadline);
    site_free(session);
    path_free(session);
    if (session->state != SESSION_CLOSED) {
        resume_free(session);
        poller_free(session);
        stream_close(&session->stream);
        destination_free(&session->destination);
    }
    sent_frames_free(&session->sent);
    session->state = SESSION_CLOSED;
    buffer_free(&session->output);
}

void session_free(struct session *session)
{
    session_close(session, NO_WAIT);
    inbox_free(&session->inbox);
    session_forget_membership(session);
}

void session_forget_membership(struct session *session)
{
    filters_free(&session->filters);
    hla__resume_state__free_unpacked(session->interruption.resumed, NULL);
    session->interruption = (struct interruption){0};
}
