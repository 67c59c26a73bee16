/* The threaded mode, in which callbacks need no tick, and missed deadlines, which are counted in both modes.
 *
 * Between rtic_start_threads() and rtic_stop_threads(), any threads may call services at once. Each has its own error
 * text, last call id and batches. A pool of librtic's threads runs the callbacks, the most urgent first.
 *
 * A callback begins only after these earlier ones have returned. Any others may overtake it or run beside it.
 * - Those about the same object, from its discovery to its removal, with the interactions directed at it.
 * - For an interaction: those of its class from the same sender.
 * - For a message received in timestamp order: all others that were. Likewise for causal order.
 * - Every callback that is neither about one object nor an interaction, such as a grant, a synchronization or a
 *   refusal, and every one about ownership. Such a one also waits for all before it, and so runs alone.
 * What an urgent callback waits for inherits its priority. */
#ifndef RTIC_THREADS_H
#define RTIC_THREADS_H

#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* Threads that are kept for a range of priorities. The first lane also takes whatever is below its range. */
typedef struct rtic_lane {
    uint32_t least_priority; /* the range ends where the next lane's begins */
    unsigned static_threads; /* always there; 1 by default */
    unsigned max_threads;    /* more start on demand up to this; by default, none do */
    int os_priority;         /* for SCHED_FIFO, 1 to 99; by default, scheduled as the thread that starts them is */
} rtic_lane;

typedef struct rtic_thread_options {
    const rtic_lane *lanes; /* by rising priority; by default one lane of one thread, so no two callbacks run at once */
    size_t lane_count;
    double idle_timeout;    /* after which a thread that started on demand ends; 1 second by default */
    size_t queue_bytes;     /* of waiting callbacks, at which librtic stops reading; 1 MiB by default */
    size_t max_queue_bytes; /* a call that waits makes it read on; past this the connection is lost; 1 GiB by default */
    unsigned dscp;          /* marks the packets to rtid, 1 to 63; by default they are left as they are */
} rtic_thread_options;

RTIC_API rtic_status rtic_start_threads_sized(rtic_connection *connection, const rtic_thread_options *options,
                                              size_t options_size, size_t lane_size);

/* The federate must be connected. Callbacks may begin before this returns. Not from a callback.
 * An operating-system priority or a DSCP that is not permitted is no failure: see rtic_query_threads(). */
static inline rtic_status rtic_start_threads(rtic_connection *connection, const rtic_thread_options *options)
{
    return rtic_start_threads_sized(connection, options, sizeof *options, sizeof *options->lanes);
}

/* Waits for the callbacks that are running, and leaves the rest to rtic_tick(). Does nothing in tick mode.
 * Not from a callback. As with rtic_disconnect() and rtic_free(), which stop the threads too, no other thread of yours
 * may be using the connection. */
RTIC_API rtic_status rtic_stop_threads(rtic_connection *connection);

typedef struct rtic_thread_report {
    bool os_priorities_applied; /* some were asked for, and all are in force */
    bool dscp_applied;
    const char *not_permitted; /* what the system refused, and why, or ""; lasts until the threads stop */
    size_t queued_bytes, peak_queued_bytes;
} rtic_thread_report;

typedef struct rtic_lane_report {
    unsigned threads, peak_threads;
    int os_priority;        /* the one in force, or 0 */
    uint64_t callbacks;     /* that its threads have run */
    uint64_t failed_starts; /* of threads on demand */
} rtic_lane_report;

RTIC_API rtic_status rtic_query_threads_sized(rtic_connection *connection, rtic_thread_report *report,
                                              size_t report_size);
RTIC_API rtic_status rtic_query_lane_sized(rtic_connection *connection, size_t lane, rtic_lane_report *report,
                                           size_t report_size);

/* These two fail in tick mode. They do not ask rtid. */
static inline rtic_status rtic_query_threads(rtic_connection *connection, rtic_thread_report *report)
{
    return rtic_query_threads_sized(connection, report, sizeof *report);
}

static inline rtic_status rtic_query_lane(rtic_connection *connection, size_t lane, rtic_lane_report *report)
{
    return rtic_query_lane_sized(connection, lane, report, sizeof *report);
}

/* A message misses its deadline if its wait in rtid and its time in librtic, up to its callback's return, exceed it. */
typedef struct rtic_deadline_report {
    uint64_t messages; /* that had a deadline */
    uint64_t missed;
    double worst_lateness; /* in seconds */
} rtic_deadline_report;

RTIC_API rtic_status rtic_query_deadlines_sized(rtic_connection *connection, uint32_t least_priority,
                                                uint32_t most_priority, rtic_deadline_report *report,
                                                size_t report_size);

/* Sums up the messages of these priorities, both included, since rtic_new(). Does not ask rtid. */
static inline rtic_status rtic_query_deadlines(rtic_connection *connection, uint32_t least_priority,
                                               uint32_t most_priority, rtic_deadline_report *report)
{
    return rtic_query_deadlines_sized(connection, least_priority, most_priority, report, sizeof *report);
}

RTIC_END_DECLARATIONS

#endif
