#include "librtic/resume.h"

#include <errno.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "librtic/arrivals.h"
#include "librtic/poller.h"

/* In seconds. Steps and attempts come ever more slowly, each after a quarter of the time that has passed. */
#define SHORTEST_PAUSE 100e-6
#define LONGEST_PAUSE_IN_ATTEMPT 0.02
#define LONGEST_PAUSE_BETWEEN_ATTEMPTS 0.25
#define SHORTEST_PATIENCE 1.0

static double pause_after(double elapsed, double longest)
{
    return elapsed / 4 < SHORTEST_PAUSE ? SHORTEST_PAUSE : elapsed / 4 > longest ? longest : elapsed / 4;
}

void resume_stop(struct session *session)
{
    struct resumption *resumption = &session->resumption;
    if (!resumption->is_cut)
        return;
    resumption->is_cut = false;
    stream_close(&resumption->attempt);
    buffer_free(&resumption->answer);
    set_timer(resumption->timer, resumption->cut_at);
}

void resume_free(struct session *session)
{
    resume_stop(session);
    if (session->resumption.timer >= 0)
        close(session->resumption.timer);
    session->resumption.timer = -1;
}

/* The number of the frame that has this id. */
static uint32_t sequence_of(const struct session *session, uint64_t id)
{
    return (uint32_t)(session->next_sequence - 1 - (session->frames_written - id)) & ~NO_SEQUENCE;
}

static bool begin_attempt(struct session *session, double now)
{
    struct resumption *resumption = &session->resumption;
    uint8_t *body =
        frame_header_write(resumption->request, (struct frame_header){RESUME_FRAME_SIZE, NO_SEQUENCE, session->id,
                                                                      session->last_received, FRAME_RESUME_REQUEST});
    store_u32(body, session->last_received);
    store_u32(body + sizeof(uint32_t), sequence_of(session, session->sent.forgotten + 1));
    resumption->last_step = now;
    resumption->waited = 0;
    resumption->request_sent = resumption->answer.size = 0;
    return stream_begin(&resumption->attempt, &session->destination);
}

/* Returns 1 once the status has come, and otherwise what recv() would. A socket that is still connecting takes
 * nothing, and one that has failed to gives the reason. */
static ssize_t ask(struct resumption *resumption)
{
    while (resumption->request_sent < RESUME_FRAME_SIZE) {
        ssize_t size = stream_send(&resumption->attempt, resumption->request + resumption->request_sent,
                                   RESUME_FRAME_SIZE - resumption->request_sent);
        if (size <= 0)
            return size;
        resumption->request_sent += (size_t)size;
    }
    struct buffer *answer = &resumption->answer;
    while (answer->size < RESUME_FRAME_SIZE) {
        errno = ENOMEM;
        ssize_t size =
            buffer_reserve(answer, TLS_RECORD_SIZE)
                ? stream_receive(&resumption->attempt, answer->data + answer->size, TLS_RECORD_SIZE, MSG_DONTWAIT)
                : -1;
        if (size <= 0)
            return size;
        answer->size += (size_t)size;
    }
    return 1;
}

void resume_begin(struct session *session, const char *cause)
{
    struct resumption *resumption = &session->resumption;
    if (session->state != SESSION_OPEN || resumption->is_cut)
        return;
    if (resumption->timeout > 0 && resumption->timer < 0)
        resumption->timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    if (resumption->timer < 0 || !poller_exchange(session, session->stream.fd, resumption->timer)) {
        session_lose(session, "%s", cause);
        return;
    }
    resumption->is_cut = true;
    resumption->cut_at = resumption->next_attempt = monotonic_seconds();
    text_set(&resumption->cause, "%s", cause);
    set_timer(resumption->timer, resumption->cut_at);
    shutdown(session->stream.fd, SHUT_RDWR); /* which wakes the threads that watch it */
    session->inbox.arriving.size = session->inbox.queued;
    session->is_blocked = session->output.size > 0;
    /* The next step may be a whole tick away. It will find how this has gone. */
    if (begin_attempt(session, resumption->cut_at))
        ask(resumption);
    else
        stream_close(&resumption->attempt);
}

/* Returns NULL if the session can go on, after the frame with the id `*received`. */
static const char *read_status(const struct session *session, uint64_t *received)
{
    const uint8_t *frame = session->resumption.answer.data;
    struct frame_header header = frame_header_read(frame);
    if (header.type != FRAME_RESUME_STATUS || header.size != RESUME_FRAME_SIZE)
        return "something other than rtid answered at its address";
    uint32_t status = load_u32(frame + FRAME_HEADER_SIZE);
    if (status == RESUME_UNKNOWN_SESSION)
        return "rtid no longer has it: it was restarted, or has given the federate up and logged why";
    *received = session_frame_id(session, load_u32(frame + FRAME_HEADER_SIZE + sizeof status));
    if (status == RESUME_TOO_LITTLE_HISTORY || *received < session->sent.forgotten ||
        *received > session->frames_written)
        return "one end has not kept all that the other missed";
    return status == RESUME_ACCEPTED ? NULL : "rtid refused";
}

static void finish(struct session *session)
{
    struct resumption *resumption = &session->resumption;
    uint64_t received = 0;
    const char *fault = read_status(session, &received);
    byte_span frames = span_after(span_of(resumption->answer.data, resumption->answer.size), RESUME_FRAME_SIZE);
    if (!fault &&
        !(sent_frames_put_back(&session->sent, &session->output, received) &&
          buffer_append(&session->inbox.arriving, frames) && stream_replace(&session->stream, &resumption->attempt) &&
          poller_exchange(session, resumption->timer, session->stream.fd)))
        fault = "there is no memory for it";
    if (fault) {
        session_lose(session, "%s, and the session cannot be resumed: %s", resumption->cause.chars, fault);
        return;
    }
    resume_stop(session);
    session->resumes++;
    session->output_sent = 0;
    session->is_blocked = session->output.size > 0;
    accept_frames(session);
    if (session->monitor) {
        monitor_ask_to_write(session->monitor);
        monitor_wake_all(session->monitor);
    }
}

static void fail_attempt(struct session *session, int error, double now)
{
    struct resumption *resumption = &session->resumption;
    if (now - resumption->cut_at >= resumption->timeout) {
        session_lose(session, "%s, and the session could not be resumed within %g s (%s)", resumption->cause.chars,
                     resumption->timeout,
                     error == ECONNREFUSED ? "nothing listens at its address"
                                           : stream_fault(&resumption->attempt, error).chars);
        return;
    }
    stream_close(&resumption->attempt);
    resumption->next_attempt = now + pause_after(now - resumption->cut_at, LONGEST_PAUSE_BETWEEN_ATTEMPTS);
    set_timer(resumption->timer, resumption->next_attempt);
}

void resume_step(struct session *session)
{
    struct resumption *resumption = &session->resumption;
    double now = monotonic_seconds();
    if (resumption->attempt.fd < 0 && now < resumption->next_attempt)
        return;
    ssize_t outcome = resumption->attempt.fd >= 0 || begin_attempt(session, now) ? ask(resumption) : -1;
    int error = outcome < 0 ? errno : 0;
    /* A longer gap is the federate's own doing, and says nothing of the attempt. */
    double gap = now - resumption->last_step;
    double waited = resumption->waited += gap < LONGEST_PAUSE_BETWEEN_ATTEMPTS ? gap : LONGEST_PAUSE_BETWEEN_ATTEMPTS;
    resumption->last_step = now;
    if (outcome > 0)
        finish(session);
    else if (error != EAGAIN && error != EINTR)
        fail_attempt(session, error, now);
    else if (waited > SHORTEST_PATIENCE && waited > resumption->timeout / 4)
        fail_attempt(session, ETIMEDOUT, now);
    else
        set_timer(resumption->timer, now + pause_after(waited, LONGEST_PAUSE_IN_ATTEMPT));
}
