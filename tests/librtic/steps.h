/* Short words for what a federate of librtic does often. Each step must succeed. */
#ifndef TESTS_LIBRTIC_STEPS_H
#define TESTS_LIBRTIC_STEPS_H

#include <stdlib.h>

#include "tests/librtic/checks.h"

/* Runs the callbacks that its calls so far have caused, and those that rtid had sent it by then. */
static inline void catch_up(rtic_connection *connection)
{
    OK(rtic_wait_until_handled, connection);
    while (rtic_pending(connection) & RTIC_PENDING_CALLBACKS)
        OK(rtic_tick, connection, 0.001);
}

/* The ticks are short, because no callback marks the opening of the path. */
static inline void await_datagram_path(rtic_connection *connection)
{
    while (rtic_best_effort_path(connection) != RTIC_PATH_DATAGRAMS)
        OK(rtic_tick, connection, 0.001);
}

static inline uint64_t read_counter(rtic_connection *connection, const char *name)
{
    rtic_counters *counters;
    OK(rtic_query_counters, connection, &counters);
    uint64_t value = rtic_find_counter(counters, name)->value;
    free(counters);
    return value;
}

/* For a region of one dimension. */
static inline void set_range(rtic_connection *connection, rtic_region region, rtic_range range, rtic_time time)
{
    OK(rtic_modify_regions, connection, &(rtic_region_change){region, &range, 1}, 1, time);
}

#endif
