/* What data distribution has cost so far. */
#ifndef RTIC_COUNTERS_H
#define RTIC_COUNTERS_H

#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

typedef struct rtic_counter {
    const char *name;
    uint64_t value;
} rtic_counter;

typedef struct rtic_counters {
    const char *ddm_scheme;
    const rtic_counter *items;
    size_t count;
} rtic_counters;

/* The federation's counters since its creation, then this federate's since it joined, whose names begin with "own_".
 * docs/api.md lists them, and the list may grow. One free() releases all of `*counters`. */
RTIC_API rtic_status rtic_query_counters(rtic_connection *connection, rtic_counters **counters);

/* NULL if there is none of this name. */
RTIC_API const rtic_counter *rtic_find_counter(const rtic_counters *counters, const char *name);

RTIC_END_DECLARATIONS

#endif
