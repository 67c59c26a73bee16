#include "librtic/session.h"

#include <errno.h>
#include <sys/socket.h>

#include "librtic/arrivals.h"
#include "librtic/groups/site.h"
#include "librtic/path.h"
#include "proto/boxed.h"
#include "proto/sockets.h"

enum {
    READ_ROOM = 128 << 10,
    LEAST_READ_ROOM = 32 << 10,
    ACKNOWLEDGE_AFTER = 256 << 10,
    LOOK_FOR_RECEIPTS_AFTER = 1 << 20
};

/* A wait of this many seconds cannot be overrun by the socket's own time-out. */
#define LONG_WAIT (2.5e-6 * RECEIVE_TIMEOUT_MICROSECONDS)

/* In seconds. Slow callbacks are acknowledged one by one, and quick ones share the cost of a system call. */
#define ACKNOWLEDGEMENT_INTERVAL 250e-6

static void clear_output(struct session *session)
{
    session->sent_since_look += session->output.size;
    if (session->resumption.timeout > 0 && session->state == SESSION_OPEN)
        sent_frames_take(&session->sent, &session->output, session->frames_written);
    else
        buffer_clear(&session->output);
    session->output_sent = 0;
    session->is_blocked = false;
}

void session_lose(struct session *session, const char *format, ...)
{
    if (session->state != SESSION_OPEN)
        return;
    va_list arguments;
    va_start(arguments, format);
    text_set_list(&session->loss, format, arguments);
    va_end(arguments);
    session->state = SESSION_LOST;
    clear_output(session);
    /* Not closed yet: a user's event loop may be watching the descriptor, and this wakes it. */
    shutdown(session->stream.fd, SHUT_RDWR);
    resume_stop(session);
    if (session->monitor)
        monitor_wake_all(session->monitor);
}

void session_answer_callback(struct session *session, uint32_t sequence, enum callback_outcome outcome)
{
    if (session->state != SESSION_OPEN)
        return;
    uint8_t *body = session_write(session, FRAME_CALLBACK_RESPONSE, sizeof sequence + field_size(outcome, 0));
    if (!body)
        return;
    store_u32(body, sequence);
    field_begin(body + sizeof sequence, outcome, 0);
}

void session_acknowledge(struct session *session)
{
    session_answer_callback(session, session->last_handled, CALLBACK_SUCCEEDED);
}

enum outcome { PROGRESS, NOTHING, INTERRUPTED };

static bool is_connected(const struct session *session)
{
    return session->state == SESSION_OPEN && !session->resumption.is_cut;
}

/* With an `error` of 0, the stream has ended. */
static enum outcome outcome_of_error(struct session *session, int error)
{
    if (error == EINTR)
        return INTERRUPTED;
    if (error != EAGAIN)
        resume_begin(session, stream_fault(&session->stream, error).chars);
    return NOTHING;
}

static enum outcome receive_while_cut(struct session *session)
{
    bool has_datagrams = session->path && path_receive(session);
    if (has_datagrams)
        accept_frames(session);
    if (session->resumption.is_cut)
        resume_step(session);
    return has_datagrams || !session->resumption.is_cut ? PROGRESS : NOTHING;
}

static enum outcome receive(struct session *session, int flags)
{
    if (session->resumption.is_cut)
        return receive_while_cut(session);
    struct buffer *input = &session->inbox.arriving;
    if (input->capacity - input->size < LEAST_READ_ROOM && !buffer_reserve(input, READ_ROOM)) {
        session_lose(session, NO_ROOM_FOR_CALLBACKS, input->size);
        return NOTHING;
    }
    ssize_t size = stream_receive(&session->stream, input->data + input->size, input->capacity - input->size, flags);
    enum outcome outcome = size <= 0 ? outcome_of_error(session, size < 0 ? errno : 0) : NOTHING;
    if (size > 0)
        input->size += (size_t)size;
    /* Datagrams that were sent before those frames would be stale after them. */
    bool has_datagrams = session->path && session->state == SESSION_OPEN && path_receive(session);
    if (size > 0 || has_datagrams) {
        accept_frames(session);
        outcome = PROGRESS;
    }
    /* Every header says what has come in, so only a federate that sends nothing needs a frame for that. */
    if (session->unacknowledged >= ACKNOWLEDGE_AFTER)
        session_acknowledge(session);
    return outcome;
}

/* For all but session_send_some() itself. */
static enum outcome receive_and_signal(struct session *session, int flags)
{
    enum outcome outcome = receive(session, flags);
    if (session->path && session->path->has_signalled)
        session_nudge(session);
    return outcome;
}

/* What rtid sent last may say why it has gone. */
static void note_failed_send(struct session *session, int error)
{
    while (is_connected(session) && receive(session, MSG_DONTWAIT) == PROGRESS)
        continue;
    outcome_of_error(session, error);
}

bool session_send_some(struct session *session)
{
    struct buffer *output = &session->output;
    if (session->path) {
        path_flush(session);
        session->path->has_signalled = false;
    }
    if (output->size > 0 && session->resumption.is_cut)
        resume_step(session);
    session->is_blocked = output->size > 0;
    if (output->size == 0 || session->resumption.is_cut)
        return output->size == 0;
    ssize_t size =
        stream_send(&session->stream, output->data + session->output_sent, output->size - session->output_sent);
    if (size < 0) {
        if (errno != EAGAIN && errno != EINTR)
            note_failed_send(session, errno);
        return session->state != SESSION_OPEN;
    }
    session->output_sent += (size_t)size;
    if (session->output_sent < output->size)
        return false;
    clear_output(session);
    return true;
}

nfds_t session_watch(const struct session *session, short events, struct pollfd watched[MOST_WATCHED])
{
    watched[0] = session->resumption.is_cut ? (struct pollfd){.fd = session->resumption.timer, .events = POLLIN}
                                            : (struct pollfd){.fd = session->stream.fd, .events = events};
    if (!session->path || !(events & POLLIN))
        return 1;
    watched[1] = (struct pollfd){.fd = session->path->socket, .events = POLLIN};
    watched[2] = (struct pollfd){.fd = session->path->timer, .events = POLLIN};
    if (!session->site)
        return MOST_WATCHED - 1;
    watched[3] = (struct pollfd){.fd = site_descriptor(session), .events = POLLIN};
    return MOST_WATCHED;
}

void session_check_delivery(struct session *session)
{
    if (is_connected(session) && socket_delivery(session->stream.fd) == SOCKET_UNANSWERED)
        outcome_of_error(session, ETIMEDOUT);
}

static enum outcome poll_and_receive(struct session *session, short events, double deadline)
{
    struct pollfd watched[MOST_WATCHED];
    bool is_long = seconds_until(deadline) > DELIVERY_CHECK_SECONDS;
    int ready = poll_all_until(watched, session_watch(session, events, watched),
                               is_long ? deadline_after(DELIVERY_CHECK_SECONDS) : deadline);
    if (ready == 0 && is_long) {
        session_check_delivery(session);
        return PROGRESS;
    }
    if (ready <= 0)
        return ready == 0 ? NOTHING : outcome_of_error(session, errno);
    if (ready > 1 || watched[0].revents != POLLOUT)
        receive_and_signal(session, MSG_DONTWAIT);
    return PROGRESS;
}

/* Sends what it can, then waits once for the socket. */
static enum outcome exchange(struct session *session, double deadline)
{
    if (!session_send_some(session))
        return poll_and_receive(session, POLLIN | POLLOUT, deadline);
    if (session->state != SESSION_OPEN)
        return NOTHING;
    double left = seconds_until(deadline);
    if (left <= 0)
        return receive_and_signal(session, MSG_DONTWAIT);
    /* A busy federation answers soon, and then the wait costs one system call. Otherwise poll() is exact. */
    enum outcome outcome = left >= LONG_WAIT && !session->path && !session->resumption.is_cut && !session->stream.tls
                               ? receive(session, 0)
                               : NOTHING;
    return outcome == NOTHING && session->state == SESSION_OPEN ? poll_and_receive(session, POLLIN, deadline) : outcome;
}

/* Other threads may add to the output at any time, so this waits only until it has been empty once. */
static void await_drain(struct session *session, double deadline)
{
    struct monitor *monitor = session->monitor;
    uint64_t drains = monitor->drains;
    while (session->output.size > 0 && monitor->drains == drains && seconds_until(deadline) > 0)
        monitor_await_exchange(monitor, deadline);
}

/* A federate that only sends would otherwise never hear what it may forget. */
static void look_for_receipts(struct session *session)
{
    session->sent_since_look = 0;
    if (session->sent.size >= LOOK_FOR_RECEIPTS_AFTER && session->state == SESSION_OPEN)
        receive(session, MSG_DONTWAIT);
}

void session_flush(struct session *session, double deadline)
{
    if (session->monitor) {
        session_release(session);
        await_drain(session, deadline);
        return;
    }
    if (session->sent_since_look >= LOOK_FOR_RECEIPTS_AFTER)
        look_for_receipts(session);
    while (!session_send_some(session) && seconds_until(deadline) > 0)
        poll_and_receive(session, POLLIN | POLLOUT, deadline);
}

void session_release(struct session *session)
{
    if (!session->monitor) {
        session_flush(session, NO_DEADLINE);
        return;
    }
    if (session->path) /* here, because the down-call thread may be waiting for the stream */
        path_flush(session);
    if (session->output.size > 0)
        monitor_ask_to_write(session->monitor);
}

void session_nudge(struct session *session)
{
    if (session->monitor)
        session_release(session);
    else
        session_send_some(session);
}

void session_acknowledge_progress(struct session *session)
{
    double now = monotonic_seconds();
    if (now - session->acknowledged_at < ACKNOWLEDGEMENT_INTERVAL)
        return;
    session->acknowledged_at = now;
    session->acknowledgement_wanted = false;
    session_acknowledge(session);
    session_send_some(session);
}

void session_take_arrivals(struct session *session)
{
    receive_and_signal(session, MSG_DONTWAIT);
}

void session_await_room(struct session *session, double deadline)
{
    while (!inbox_has_frames(&session->inbox) && !session_send_some(session))
        if (poll_and_receive(session, POLLIN | POLLOUT, deadline) != PROGRESS)
            return;
}

void session_await_callbacks(struct session *session, double deadline)
{
    while (session->state == SESSION_OPEN && !inbox_has_frames(&session->inbox))
        if (exchange(session, deadline) != PROGRESS)
            return;
}

bool session_await_answer(struct session *session, enum frame_type type, struct buffer *answer, double deadline)
{
    struct awaited awaited = {session->awaited, type, (session->next_sequence - 1) & ~NO_SEQUENCE, answer};
    session->awaited = &awaited;
    if (answer)
        buffer_clear(answer);
    if (session->monitor)
        monitor_ask_to_write(session->monitor);
    while (session->state == SESSION_OPEN && awaited.type != 0) {
        if (session->monitor)
            monitor_await_exchange(session->monitor, deadline);
        else
            exchange(session, deadline);
        if (awaited.type != 0 && seconds_until(deadline) <= 0)
            session_lose(session, "the peer did not answer in time");
    }
    struct awaited **place = &session->awaited;
    while (*place != &awaited)
        place = &(*place)->next;
    *place = awaited.next;
    return awaited.type == 0;
}

void session_resume_timers(struct session *session)
{
    if (session->monitor)
        monitor_ask_to_write(session->monitor);
}
