/* The sends that librtic makes of its own accord. */
#ifndef LIBRTIC_SENDS_H
#define LIBRTIC_SENDS_H

#include "librtic/connection.h"

/* Sends the last values of an object that has come to rest, by TCP even if they are best-effort. `options` may be
 * NULL. */
rtic_status send_settling_update(rtic_connection *connection, rtic_object object, const rtic_attribute_value *values,
                                 size_t value_count, const rtic_send_options *options);

#endif
