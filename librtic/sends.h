/* The sends that librtic makes of its own accord. */
#ifndef LIBRTIC_SENDS_H
#define LIBRTIC_SENDS_H

#include "librtic/connection.h"

/* Writes the last values of an object that has come to rest into the output for TCP, even if they are best-effort. It
 * needs the lock and never waits. Of `options`, only the tag may be set. */
rtic_status write_settling_update(rtic_connection *connection, rtic_object object, const rtic_attribute_value *values,
                                  size_t value_count, const rtic_send_options *options);

#endif
