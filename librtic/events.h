/* From a callback on the wire to the user's function. */
#ifndef LIBRTIC_EVENTS_H
#define LIBRTIC_EVENTS_H

#include "librtic/connection.h"

/* Calls the function in that slot, if there is one, without the lock. */
#define NOTIFY(connection, slot, event)                                                   \
    do {                                                                                  \
        __typeof__((connection)->callbacks.slot) function = (connection)->callbacks.slot; \
        void *context = (connection)->context;                                            \
        struct monitor *monitor = (connection)->session.monitor;                          \
        if (!function)                                                                    \
            break;                                                                        \
        if (monitor)                                                                      \
            monitor_leave(monitor);                                                       \
        function(event, context);                                                         \
        if (monitor)                                                                      \
            monitor_enter(monitor);                                                       \
    } while (0)

/* Delivers a callback or a refusal; if no callback takes that, it becomes `*refusal`. A failure loses the session. */
bool deliver_frame(rtic_connection *connection, const struct frame *frame, rtic_status *refusal);
void report_loss(rtic_connection *connection);

/* Each fails, before it notifies, if `arguments` is malformed or memory runs out. */
bool deliver_event(rtic_connection *connection, enum callback_number number, byte_span arguments);
bool deliver_reflection(rtic_connection *connection, byte_span arguments);
bool deliver_interaction(rtic_connection *connection, byte_span arguments);
bool deliver_directed_interaction(rtic_connection *connection, byte_span arguments);
bool deliver_removal(rtic_connection *connection, byte_span arguments);

#endif
