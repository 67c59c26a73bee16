/* Grants and retractions. */
#include "librtic/events/handlers.h"
#include "librtic/logical_time.h"

static bool grant(struct callback callback)
{
    rtic_connection *connection = callback.connection;
    rtic_grant event = {0};
    if (!unbox_time(connection, ((const Hla__Time *)callback.arguments)->time, &event.time))
        return false;
    connection->member.time = event.time;
    if (callback.number == CALLBACK_TIME_REGULATION_ENABLED) {
        connection->member.regulation_pending = false;
        NOTIFY(connection, time_regulation_enabled, &event);
    } else if (callback.number == CALLBACK_TIME_CONSTRAINED_ENABLED) {
        connection->member.constrained_pending = false;
        NOTIFY(connection, time_constrained_enabled, &event);
    } else {
        connection->member.advance_call = 0;
        NOTIFY(connection, time_advance_grant, &event);
    }
    return true;
}

static bool flush_queue_grant(struct callback callback)
{
    rtic_connection *connection = callback.connection;
    const Hla__FlushGrant *granted = callback.arguments;
    rtic_grant event;
    if (!unbox_time(connection, granted->time, &event.time) ||
        !unbox_time(connection, granted->optimistic_time, &event.optimistic_time))
        return false;
    connection->member.time = event.time;
    connection->member.advance_call = 0;
    NOTIFY(connection, time_advance_grant, &event);
    return true;
}

static bool request_retraction(struct callback callback)
{
    rtic_retraction_request event;
    if (!unbox_u64(((const Hla__Handle *)callback.arguments)->handle, &event.retraction.id))
        return false;
    NOTIFY(callback.connection, request_retraction, &event);
    return true;
}

event_handler *const time_handlers[STANDARD_CALLBACKS_END] = {
    [CALLBACK_TIME_REGULATION_ENABLED] = grant,         [CALLBACK_TIME_CONSTRAINED_ENABLED] = grant,
    [CALLBACK_FLUSH_QUEUE_GRANT] = flush_queue_grant,   [CALLBACK_TIME_ADVANCE_GRANT] = grant,
    [CALLBACK_REQUEST_RETRACTION] = request_retraction,
};
