/* The tick loop: wait, run one round of callbacks, send what they gathered. */
#include "librtic/deadline.h"
#include "librtic/events.h"
#include "librtic/settling.h"
#include "librtic/threads/threads.h"

static const char service[] = "tick";

rtic_status rtic_set_callbacks_sized(rtic_connection *connection, const rtic_callbacks *callbacks,
                                     size_t callbacks_size, void *context)
{
    rtic_callbacks chosen = {0};
    if (!connection)
        return RTIC_E_OUT_OF_MEMORY;
    if (!copy_sized(&chosen, sizeof chosen, callbacks, callbacks_size))
        return fail(connection, "setCallbacks", RTIC_E_INVALID_ARGUMENT, UNKNOWN_MEMBERS);
    LOCKED(connection);
    threads_pause(connection);
    connection->callbacks = chosen;
    connection->context = context;
    threads_resume(connection);
    return RTIC_OK;
}

static bool deliver_callback(rtic_connection *connection, byte_span envelope)
{
    uint32_t number;
    byte_span arguments;
    if (!envelope_open(envelope, &number, &arguments))
        return false;
    switch (number) {
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES:
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME:
        return deliver_reflection(connection, arguments);
    case CALLBACK_RECEIVE_INTERACTION:
    case CALLBACK_RECEIVE_INTERACTION_WITH_TIME:
        return deliver_interaction(connection, arguments);
    case CALLBACK_RECEIVE_DIRECTED_INTERACTION:
    case CALLBACK_RECEIVE_DIRECTED_INTERACTION_WITH_TIME:
        return deliver_directed_interaction(connection, arguments);
    case CALLBACK_REMOVE_OBJECT_INSTANCE:
    case CALLBACK_REMOVE_OBJECT_INSTANCE_WITH_TIME:
        return deliver_removal(connection, arguments);
    default:
        return deliver_event(connection, (enum callback_number)number, arguments);
    }
}

/* If no callback takes the refusal, it becomes `*status`. */
static bool deliver_refusal(rtic_connection *connection, byte_span response, rtic_status *status)
{
    uint32_t number;
    byte_span content;
    if (!envelope_open(span_after(response, sizeof(uint32_t)), &number, &content))
        return false;
    struct arena *arena = &caller_of(connection)->event_arena;
    arena_reset(arena);
    const Hla__Exception *exception = arena_unpack(arena, &hla__exception__descriptor, content);
    if (!exception)
        return false;
    const struct call_type *call = call_type(exception->call);
    uint32_t sequence = load_u32(response.data); /* none for a datagram */
    rtic_refusal event = {
        .status = status_of_exception(exception->name),
        .service = call ? call->name : "a one-way call",
        .call_id = sequence == NO_SEQUENCE ? 0 : session_frame_id(&connection->session, sequence),
        .reason = exception->details,
    };
    if (event.call_id == connection->member.advance_call)
        connection->member.advance_call = 0;
    if (connection->callbacks.call_refused)
        NOTIFY(connection, call_refused, &event);
    else
        *status = fail(connection, event.service, event.status, event.reason);
    return true;
}

bool deliver_frame(rtic_connection *connection, const struct frame *frame, rtic_status *refusal)
{
    if (frame->header.type == FRAME_CALLBACK ? deliver_callback(connection, frame->body)
                                             : deliver_refusal(connection, frame->body, refusal)) {
        connection->callback_count++;
        return true;
    }
    /* What follows may depend on what was missed. */
    session_lose(&connection->session, MALFORMED_CALLBACK);
    inbox_free(&connection->session.inbox);
    return false;
}

/* Flattened, since the pool shares its steps and they would otherwise cost a call for each message. */
__attribute__((flatten)) static rtic_status deliver_round(rtic_connection *connection)
{
    struct session *session = &connection->session;
    if (!inbox_begin_round(&session->inbox))
        return fail(connection, service, RTIC_E_OUT_OF_MEMORY, "no room for callbacks");
    rtic_status status = RTIC_OK;
    connection->own.event_arrived = 0;
    struct frame frame;
    while (status == RTIC_OK && !connection->free_after_callback && inbox_take(&session->inbox, &frame)) {
        if (deliver_frame(connection, &frame, &status) && frame.header.type == FRAME_CALLBACK)
            session->last_handled = frame.header.sequence;
        if (session->acknowledgement_wanted)
            session_acknowledge_progress(session);
    }
    if (session->acknowledgement_wanted)
        session_acknowledge(session);
    session->acknowledgement_wanted = false;
    return status;
}

static bool loss_is_unreported(const rtic_connection *connection)
{
    return connection->session.state == SESSION_LOST && !connection->loss_reported;
}

void report_loss(rtic_connection *connection)
{
    connection->loss_reported = true;
    connection->member = (struct membership){0};
    connection->callback_count++;
    NOTIFY(connection, connection_lost, &(rtic_reason_event){connection->session.loss.chars});
}

/* A session that has ended is reported only after everything that came before its end. */
static rtic_status report_end(rtic_connection *connection)
{
    if (connection->session.state == SESSION_OPEN || inbox_has_frames(&connection->session.inbox) ||
        connection->free_after_callback)
        return RTIC_OK;
    if (loss_is_unreported(connection))
        report_loss(connection);
    return require_session(connection, service);
}

static void await_callbacks_or_timers(rtic_connection *connection, double deadline)
{
    struct session *session = &connection->session;
    session_await_room(session, deadline);
    double due = settling_next_due(connection);
    if (!session->is_blocked)
        session_await_callbacks(session, due < deadline ? due : deadline);
}

/* Its caller must then see to `free_after_callback`. */
static rtic_status tick(rtic_connection *connection, double deadline)
{
    if (connection->settling)
        await_callbacks_or_timers(connection, deadline);
    else
        session_await_callbacks(&connection->session, deadline);
    connection->ticking = true;
    rtic_status status = deliver_round(connection);
    if (connection->settling)
        settling_write_due(connection);
    session_flush(&connection->session, deadline);
    if (status == RTIC_OK)
        status = report_end(connection);
    connection->ticking = false;
    return status;
}

rtic_status rtic_tick(rtic_connection *connection, double timeout)
{
    rtic_status status = require_outside_callback(connection, service);
    if (status != RTIC_OK)
        return status;
    if (connection->threads)
        return threads_tick(connection, deadline_after(timeout));
    status = tick(connection, deadline_after(timeout));
    if (connection->free_after_callback)
        rtic_free(connection);
    return status;
}

rtic_status require_grant(rtic_connection *connection)
{
    if (rtic_awaiting_grant(connection))
        return fail(connection, WAIT_FOR_GRANT, RTIC_E_TIMED_OUT, "the request is still pending");
    return RTIC_OK;
}

rtic_status rtic_wait_for_grant(rtic_connection *connection, double timeout)
{
    rtic_status status = require_outside_callback(connection, WAIT_FOR_GRANT);
    if (status != RTIC_OK)
        return status;
    double deadline = deadline_after(timeout);
    if (connection->threads)
        return threads_await_grant(connection, deadline);
    for (bool in_time = true; in_time && status == RTIC_OK && rtic_awaiting_grant(connection);) {
        status = tick(connection, deadline);
        if (connection->free_after_callback) {
            rtic_free(connection);
            return RTIC_E_NOT_CONNECTED;
        }
        in_time = seconds_until(deadline) > 0;
    }
    if (status == RTIC_OK && connection->loss_reported)
        return require_session(connection, WAIT_FOR_GRANT);
    return status == RTIC_OK ? require_grant(connection) : status;
}

uint64_t rtic_callback_count(const rtic_connection *connection)
{
    LOCKED(connection);
    return connection ? connection->callback_count : 0;
}

unsigned rtic_pending(const rtic_connection *connection)
{
    LOCKED(connection);
    if (!connection)
        return 0;
    if (connection->threads)
        return threads_have_callbacks(connection) || loss_is_unreported(connection) ? RTIC_PENDING_CALLBACKS : 0;
    bool callbacks = inbox_has_frames(&connection->session.inbox) || loss_is_unreported(connection);
    return (callbacks ? RTIC_PENDING_CALLBACKS : 0) | (connection->session.output.size > 0 ? RTIC_PENDING_OUTPUT : 0);
}
