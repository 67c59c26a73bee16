/* Time management (clause 8). */
#ifndef RTIC_TIME_MANAGEMENT_H
#define RTIC_TIME_MANAGEMENT_H

#include <rtic/logical_time.h>
#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* Enabling is complete at the time_regulation_enabled or time_constrained_enabled callback. */
RTIC_API rtic_status rtic_enable_time_regulation(rtic_connection *connection, rtic_time lookahead);
RTIC_API rtic_status rtic_disable_time_regulation(rtic_connection *connection);
RTIC_API rtic_status rtic_enable_time_constrained(rtic_connection *connection);
RTIC_API rtic_status rtic_disable_time_constrained(rtic_connection *connection);

/* One-way. Each is answered by the time_advance_grant callback, and only one may be pending. */
RTIC_API rtic_status rtic_time_advance_request(rtic_connection *connection, rtic_time time);
RTIC_API rtic_status rtic_time_advance_request_available(rtic_connection *connection, rtic_time time);
RTIC_API rtic_status rtic_next_message_request(rtic_connection *connection, rtic_time time);
RTIC_API rtic_status rtic_next_message_request_available(rtic_connection *connection, rtic_time time);
RTIC_API rtic_status rtic_flush_queue_request(rtic_connection *connection, rtic_time time);

/* Whether a request to advance, or to become regulating or constrained, still awaits its callback. A refusal or a lost
 * connection ends the wait too. Does not ask rtid. */
RTIC_API bool rtic_awaiting_grant(const rtic_connection *connection);

/* Returns once rtic_awaiting_grant() is false, or with RTIC_E_TIMED_OUT. Meanwhile it ticks or, in threaded mode,
 * sleeps. It returns refusals and a lost connection as rtic_tick() does. Not from a callback. */
RTIC_API rtic_status rtic_wait_for_grant(rtic_connection *connection, double timeout);

/* The time of the latest grant that has been delivered, at first 0; no time while not joined. Does not ask rtid. */
RTIC_API rtic_time rtic_granted_time(const rtic_connection *connection);

RTIC_API rtic_status rtic_enable_asynchronous_delivery(rtic_connection *connection);
RTIC_API rtic_status rtic_disable_asynchronous_delivery(rtic_connection *connection);

RTIC_API rtic_status rtic_query_logical_time(rtic_connection *connection, rtic_time *time);
/* These two give no time where the value is undefined. */
RTIC_API rtic_status rtic_query_galt(rtic_connection *connection, rtic_time *time);
RTIC_API rtic_status rtic_query_lits(rtic_connection *connection, rtic_time *time);

RTIC_API rtic_status rtic_modify_lookahead(rtic_connection *connection, rtic_time lookahead);
RTIC_API rtic_status rtic_query_lookahead(rtic_connection *connection, rtic_time *lookahead);

RTIC_API rtic_status rtic_retract(rtic_connection *connection, rtic_retraction retraction);

RTIC_API rtic_status rtic_change_attribute_order(rtic_connection *connection, rtic_object object,
                                                 const rtic_attribute *attributes, size_t attribute_count,
                                                 rtic_order order);
RTIC_API rtic_status rtic_change_default_attribute_order(rtic_connection *connection, rtic_object_class object_class,
                                                         const rtic_attribute *attributes, size_t attribute_count,
                                                         rtic_order order);
RTIC_API rtic_status rtic_change_interaction_order(rtic_connection *connection,
                                                   rtic_interaction_class interaction_class, rtic_order order);

RTIC_END_DECLARATIONS

#endif
