/* What an rtic_connection holds. */
#ifndef LIBRTIC_CONNECTION_H
#define LIBRTIC_CONNECTION_H

#include <rtic/rtic.h>

#include "librtic/session.h"
#include "proto/boxed.h"

struct filter_counters {
    uint64_t sends_filtered, comparisons;
    uint64_t time; /* in nanoseconds */
};

/* The federate's own view of its join. It changes as callbacks are delivered, not as they arrive. */
struct membership {
    rtic_federate federate; /* none while not joined */
    rtic_time time;         /* as last granted, of the federation's type */
    rtic_time requested_time;
    uint64_t advance_call; /* the id of the request that awaits its grant, or 0 */
    bool regulation_pending, constrained_pending;
    uint32_t last_retraction_serial;
    struct filter_counters filter_counters;
};

struct rtic_connection {
    struct session session;
    struct membership member;

    uint64_t last_call_id;
    size_t batch_depth;
    struct arena call_arena; /* the arguments and result of the current call */

    rtic_callbacks callbacks;
    void *context;
    uint64_t callback_count;
    bool in_callback, free_after_tick, loss_reported;
    struct arena event_arena;   /* the current callback's, apart from the calls that it makes */
    struct buffer event_values; /* its array of attribute or parameter values */

    struct text error;
};

/* Fails unless the session is open. */
rtic_status require_session(rtic_connection *connection, const char *service);
rtic_status require_outside_callback(rtic_connection *connection, const char *service);

/* Copies a struct that grows at its end into `copy`, which is zeroed. Fails if it sets members that are unknown here.
 */
bool copy_sized(void *copy, size_t size, const void *given, size_t given_size);

#define UNKNOWN_MEMBERS "the program uses members that this version of librtic does not have"

#endif
