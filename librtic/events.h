/* From a callback on the wire to the user's function. */
#ifndef LIBRTIC_EVENTS_H
#define LIBRTIC_EVENTS_H

#include "librtic/connection.h"

/* Calls the function in that slot, if there is one. */
#define NOTIFY(connection, slot, event) \
    ((connection)->callbacks.slot ? (connection)->callbacks.slot(event, (connection)->context) : (void)0)

/* Each fails, before it notifies, if `arguments` is malformed or memory runs out. */
bool deliver_event(rtic_connection *connection, enum callback_number number, byte_span arguments);
bool deliver_reflection(rtic_connection *connection, byte_span arguments);
bool deliver_interaction(rtic_connection *connection, byte_span arguments);
bool deliver_removal(rtic_connection *connection, byte_span arguments);

#endif
