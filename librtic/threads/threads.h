/* What the rest of librtic asks of the threaded mode. */
#ifndef LIBRTIC_THREADS_THREADS_H
#define LIBRTIC_THREADS_THREADS_H

#include "librtic/connection.h"

/* These do nothing in tick mode. All but the first need the lock. */

/* A callback that still waits for rtid at the deadline loses the connection. */
void threads_stop(rtic_connection *connection, double deadline);

/* Between these two no callback runs, unless it is a callback that calls them. */
void threads_pause(const rtic_connection *connection);
void threads_resume(const rtic_connection *connection);

/* As inbox_keep_only(), during a pause. */
void threads_keep_only(const rtic_connection *connection, bool (*wanted)(const struct frame *frame));

/* Wakes those who wait for a grant, when no callback has ended that wait. */
void threads_end_wait(const rtic_connection *connection);

/* For other threads, a grant is awaited until its callback has returned. */
bool threads_are_granting(const rtic_connection *connection);

/* These are for threaded mode only. */

rtic_status threads_tick(rtic_connection *connection, double deadline);
rtic_status threads_await_grant(rtic_connection *connection, double deadline);
bool threads_have_callbacks(const rtic_connection *connection);

#endif
