/* One federate of the benchmark: it drives a fleet, reports it at every step, and checks what its sensors get. */
#ifndef BENCH_GROUPS_PATROL_H
#define BENCH_GROUPS_PATROL_H

#include "scenarios/common/federate.h"

extern struct patrol_orders {
    int64_t vehicles, sensors, steps, check_interval, seed;
    bool uninflated;
} orders;

/* Uses groups if the plan has a map. Returns the totals of all federates. */
json_t *patrol(struct federate *self);

#endif
