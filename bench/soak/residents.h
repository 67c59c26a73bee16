/* The two regulating and constrained federates of the federation that lasts. Both are in this process. */
#ifndef BENCH_SOAK_RESIDENTS_H
#define BENCH_SOAK_RESIDENTS_H

#include "bench/soak/guest.h"

#define LASTING_FEDERATION "lasting"

struct residents {
    struct guest guests[2];
    rtic_object objects[2];
    int64_t steps;
    int64_t strangers; /* visitors' objects that the first resident knows */
};

void residents_start(struct residents *residents);

/* Each sends in receive order, which rtid must hold for a constrained visitor. */
void residents_chatter(const struct residents *residents);

/* Each ticks and, if its time has been granted, sends and asks for the next. Does not wait. */
void residents_step(struct residents *residents);

void residents_leave(struct residents *residents);

#endif
