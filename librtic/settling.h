/* Consistency without heartbeats, after Srinivasan's "Efficient Data Consistency in HLA/DIS++": a value that has not
 * changed for its time-out is sent once more, reliably.
 *
 * Values with the same time-out fall due in the order of their updates, so each time-out has a plain queue, and a timer
 * is set, reset or run in constant time. All of this needs the lock, and does nothing until settling is enabled. */
#ifndef LIBRTIC_SETTLING_H
#define LIBRTIC_SETTLING_H

#include "librtic/call.h"

/* For a registration. Passes `status` on. */
rtic_status settling_note_registration(rtic_connection *connection, rtic_status status, rtic_object_class object_class,
                                       const rtic_object *object);

/* Before an update, once settling is enabled. May have to ask rtid for the object's class. */
void settling_identify(struct call *call, uint32_t object);
/* Restarts the values' timers. Returns whether the update must itself settle, as one with a timestamp does. */
bool settling_note_update(struct call *call, uint32_t object, const rtic_attribute_value *values, size_t value_count,
                          const rtic_send_options *options);
/* Receivers see an object until the time of a timestamped deletion, so its values settle first. */
void settling_note_deletion(rtic_connection *connection, uint32_t object, bool timed);
/* These drop the values that wait, and the classes. The time-outs stay. */
void settling_forget_object(rtic_connection *connection, uint32_t object);
void settling_forget_objects(rtic_connection *connection);

/* No timer runs during a save or a restore. NO_DEADLINE if none runs, or none can until the socket takes more. */
double settling_next_due(const rtic_connection *connection);

/* Writes to the output, and returns whether any of it is left to send. */
bool settling_write_due(rtic_connection *connection);
/* Before the federate gives up ownership, after which it could not. They reset the memory of the current call. */
void settling_write_all(rtic_connection *connection);
void settling_write_attributes(rtic_connection *connection, uint32_t object, const rtic_attribute *attributes,
                               size_t attribute_count);

void settling_free(rtic_connection *connection);

#endif
