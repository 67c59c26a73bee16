/* What an rtic_connection holds. */
#ifndef LIBRTIC_CONNECTION_H
#define LIBRTIC_CONNECTION_H

#include <rtic/rtic.h>

#include "librtic/caller.h"
#include "librtic/session.h"
#include "proto/boxed.h"

struct filter_counters {
    uint64_t sends_filtered, comparisons;
    uint64_t time; /* in nanoseconds */
};

/* Stands for the id of a request that a restore has put back. */
#define RESTORED_CALL UINT64_MAX

/* The federate's own view of its join. It changes as callbacks are delivered, not as they arrive. */
struct membership {
    rtic_federate federate; /* none while not joined */
    rtic_time time;         /* as last granted, of the federation's type */
    rtic_time requested_time;
    uint64_t advance_call; /* the id of the request that awaits its grant, or 0 */
    bool regulation_pending, constrained_pending;
    bool has_groups;      /* the connection's are of this join */
    bool groups_ended;    /* by a restore */
    bool has_transferred; /* so it may own attributes of an object that it cannot delete */
    uint32_t last_retraction_serial;
    struct filter_counters filter_counters;
    uint64_t settling_updates;
};

struct rtic_connection {
    struct session session;
    struct membership member;

    rtic_callbacks callbacks;
    void *context;
    uint64_t callback_count;
    bool ticking, free_after_callback, loss_reported;
    struct buffer deadline_tallies;
    struct groups *groups; /* they outlast their join, which may end while a thread is using them */
    bool groups_in_use;
    struct settling *settling; /* NULL until it is enabled in this join */

    struct threads *threads; /* NULL in tick mode, like `callers` */
    struct callers *callers;
    pthread_t own_thread; /* the one that started the others, and goes on using `own` */
    struct caller own;
};

/* In threaded mode, holds the connection's lock until the end of the block. It nests. The steps of call.h lock for
 * themselves, so only a service that touches the connection itself needs this. */
#define LOCKED(connection)                                                          \
    __attribute__((cleanup(monitor_leave_scope), unused)) struct monitor *entered = \
        (connection) && (connection)->session.monitor ? monitor_enter((connection)->session.monitor) : NULL

/* This thread's. It needs no lock. */
static inline struct caller *caller_of(const rtic_connection *connection)
{
    if (connection->callers && !pthread_equal(pthread_self(), connection->own_thread))
        return callers_find(connection->callers);
    return (struct caller *)&connection->own;
}

static inline bool in_callback(const rtic_connection *connection)
{
    return connection->threads ? monitor_is_served_here(connection->session.monitor) : connection->ticking;
}

static inline bool calls_are_gathered(const rtic_connection *connection, const struct caller *caller)
{
    return caller->batch_depth > 0 || connection->ticking;
}

#define WAIT_FOR_GRANT "waitForGrant"

/* Fails while a grant is awaited, as a wait that has run out of time. */
rtic_status require_grant(rtic_connection *connection);
/* Fails unless the session is open. */
rtic_status require_session(rtic_connection *connection, const char *service);
rtic_status require_outside_callback(rtic_connection *connection, const char *service);

/* Copies a struct that grows at its end into `copy`, which is zeroed. Fails if it sets members that are unknown here.
 */
static inline bool copy_sized(void *copy, size_t size, const void *given, size_t given_size)
{
    if (!given)
        return true;
    if (given_size < size) {
        memcpy(copy, given, given_size);
        return true;
    }
    memcpy(copy, given, size);
    for (size_t i = size; i < given_size; i++)
        if (((const uint8_t *)given)[i] != 0)
            return false;
    return true;
}

/* The other way round: members that are unknown here become zero. */
rtic_status give_report(rtic_connection *connection, const char *service, byte_span known, void *report,
                        size_t report_size);

#define UNKNOWN_MEMBERS "the program uses members that this version of librtic does not have"

#endif
