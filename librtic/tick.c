/* The tick loop: wait, run one round of callbacks, send what they gathered. */
#include "librtic/deadline.h"
#include "librtic/events.h"

static const char service[] = "tick";

rtic_status rtic_set_callbacks_sized(rtic_connection *connection, const rtic_callbacks *callbacks,
                                     size_t callbacks_size, void *context)
{
    rtic_callbacks chosen = {0};
    if (!connection)
        return RTIC_E_OUT_OF_MEMORY;
    if (!copy_sized(&chosen, sizeof chosen, callbacks, callbacks_size))
        return fail(connection, "setCallbacks", RTIC_E_INVALID_ARGUMENT, UNKNOWN_MEMBERS);
    connection->callbacks = chosen;
    connection->context = context;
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
    arena_reset(&connection->event_arena);
    const Hla__Exception *exception = arena_unpack(&connection->event_arena, &hla__exception__descriptor, content);
    if (!exception)
        return false;
    const struct call_type *call = call_type(exception->call);
    rtic_refusal event = {
        .status = status_of_exception(exception->name),
        .service = call ? call->name : "a one-way call",
        .call_id = session_frame_id(&connection->session, load_u32(response.data)),
        .reason = exception->details,
    };
    if (event.call_id == connection->member.advance_call)
        connection->member.advance_call = 0;
    if (connection->callbacks.call_refused)
        connection->callbacks.call_refused(&event, connection->context);
    else
        *status = fail(connection, event.service, event.status, event.reason);
    return true;
}

static rtic_status deliver_round(rtic_connection *connection)
{
    struct session *session = &connection->session;
    if (!inbox_begin_round(&session->inbox))
        return fail(connection, service, RTIC_E_OUT_OF_MEMORY, "no room for callbacks");
    rtic_status status = RTIC_OK;
    struct frame frame;
    while (status == RTIC_OK && !connection->free_after_tick && inbox_take(&session->inbox, &frame)) {
        bool delivered = frame.header.type == FRAME_CALLBACK ? deliver_callback(connection, frame.body)
                                                             : deliver_refusal(connection, frame.body, &status);
        if (delivered) {
            connection->callback_count++;
            if (frame.header.type == FRAME_CALLBACK)
                session->last_handled = frame.header.sequence;
            if (session->acknowledgement_wanted)
                session_acknowledge_progress(session);
        } else {
            /* What follows may depend on what was missed. */
            session_lose(session, "a callback is malformed, or too large for memory");
            inbox_free(&session->inbox);
        }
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

/* A session that has ended is reported only after everything that came before its end. */
static rtic_status report_end(rtic_connection *connection)
{
    if (connection->session.state == SESSION_OPEN || inbox_has_frames(&connection->session.inbox) ||
        connection->free_after_tick)
        return RTIC_OK;
    if (loss_is_unreported(connection)) {
        connection->loss_reported = true;
        connection->member = (struct membership){0};
        connection->callback_count++;
        NOTIFY(connection, connection_lost, &(rtic_reason_event){connection->session.loss.chars});
    }
    return require_session(connection, service);
}

rtic_status rtic_tick(rtic_connection *connection, double timeout)
{
    rtic_status status = require_outside_callback(connection, service);
    if (status != RTIC_OK)
        return status;
    double deadline = deadline_after(timeout);
    session_await_callbacks(&connection->session, deadline);
    connection->in_callback = true;
    status = deliver_round(connection);
    session_flush(&connection->session, deadline);
    if (status == RTIC_OK)
        status = report_end(connection);
    connection->in_callback = false;
    if (connection->free_after_tick)
        rtic_free(connection);
    return status;
}

uint64_t rtic_callback_count(const rtic_connection *connection)
{
    return connection ? connection->callback_count : 0;
}

unsigned rtic_pending(const rtic_connection *connection)
{
    if (!connection)
        return 0;
    bool callbacks = inbox_has_frames(&connection->session.inbox) || loss_is_unreported(connection);
    return (callbacks ? RTIC_PENDING_CALLBACKS : 0) | (connection->session.output.size > 0 ? RTIC_PENDING_OUTPUT : 0);
}
