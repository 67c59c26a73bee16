/* A subscriber that never ticks, and processes that send to it as fast as they can, whatever rtid refuses. */
#ifndef BENCH_OVERLOAD_FLOOD_H
#define BENCH_OVERLOAD_FLOOD_H

#include <stdatomic.h>

#include "bench/soak/guest.h"

enum { MOST_SENDERS = 4 };

struct flood_plan {
    const char *name;
    size_t value_size, senders;
    enum { READER_UNCONSTRAINED, READER_LAGS, READER_ASKED_FAR } reader;
    enum { SEND_UPDATES, SEND_OBJECTS, SEND_MOVES } traffic;
    bool timestamped, best_effort, priorities;
};

/* Shared with the senders. */
struct flood_counts {
    atomic_long started, sent, refused;
};

struct flood {
    const struct flood_plan *plan;
    struct guest reader;
    struct child senders[MOST_SENDERS];
    struct flood_counts *counts;
};

/* At the run's own rtid. */
void flood_start(struct flood *flood, const struct flood_plan *plan);

/* Waits that long. Returns whether the senders and rtid were idle meanwhile. Fails the run if a sender has ended. */
bool flood_stands_still(struct flood *flood, double seconds);

void flood_stop_senders(struct flood *flood);

/* Lets the reader read at last. Returns whether it was still connected. */
bool flood_end(struct flood *flood);

#endif
