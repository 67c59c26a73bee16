/* Transportation (clause 6), update rates, and consistency without heartbeats. See docs/best-effort.md. */
#ifndef RTIC_TRANSPORTATION_H
#define RTIC_TRANSPORTATION_H

#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* These two hold from the next send, and are confirmed by a callback. */
RTIC_API rtic_status rtic_change_attribute_transportation(rtic_connection *connection, rtic_object object,
                                                          const rtic_attribute *attributes, size_t attribute_count,
                                                          rtic_transportation transportation);
RTIC_API rtic_status rtic_change_interaction_transportation(rtic_connection *connection,
                                                            rtic_interaction_class interaction_class,
                                                            rtic_transportation transportation);
/* For the objects that this federate registers from now on, at this class or a subclass. */
RTIC_API rtic_status rtic_change_default_attribute_transportation(rtic_connection *connection,
                                                                  rtic_object_class object_class,
                                                                  const rtic_attribute *attributes,
                                                                  size_t attribute_count,
                                                                  rtic_transportation transportation);

/* These two are answered by a callback. */
RTIC_API rtic_status rtic_query_attribute_transportation(rtic_connection *connection, rtic_object object,
                                                         rtic_attribute attribute);
RTIC_API rtic_status rtic_query_interaction_transportation(rtic_connection *connection, rtic_federate publisher,
                                                           rtic_interaction_class interaction_class);

/* Rates are in updates a second, and 0 means no limit. To subscribe with one, see rtic_subscribe_options. */
RTIC_API rtic_status rtic_get_update_rate(rtic_connection *connection, const char *name, double *rate);
/* The rate of this federate's subscription or, if it owns the attribute, the highest that an active subscriber has. */
RTIC_API rtic_status rtic_get_attribute_update_rate(rtic_connection *connection, rtic_object object,
                                                    rtic_attribute attribute, double *rate);

/* From now on, a value that has not been updated for `timeout` seconds is sent once more, reliably, and rtid keeps it
 * for those who come later. This covers the federate's objects of exactly this class, until it resigns. With no
 * attributes it covers all that have no time-out of their own. Their transportation stays as it is.
 *
 * The timers run in rtic_tick(), or by themselves in threaded mode. The first update of an object that was registered
 * before the first of these calls, or was discovered or restored, waits for rtid to name its known class. */
RTIC_API rtic_status rtic_enable_settling(rtic_connection *connection, rtic_object_class object_class,
                                          const rtic_attribute *attributes, size_t attribute_count, double timeout);
/* For all of the class's attributes. Values that wait for their time-out still settle. Does not ask rtid. */
RTIC_API rtic_status rtic_disable_settling(rtic_connection *connection, rtic_object_class object_class);

RTIC_END_DECLARATIONS

#endif
