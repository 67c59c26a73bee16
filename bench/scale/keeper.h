/* One federate of the swarm: it moves its objects' regions, sends their reports and notes what it receives. */
#ifndef BENCH_SCALE_KEEPER_H
#define BENCH_SCALE_KEEPER_H

#include "bench/scale/check.h"
#include "scenarios/common/federate.h"

struct keeper {
    struct federate *self;
    struct swarm swarm;
    int64_t now;
    struct sightings seen;

    rtic_attribute report;
    rtic_object *objects;
    rtic_region_change *changes; /* ROLES for each object */
    rtic_range *ranges;          /* AXES for each change */
};

/* Registers and subscribes. `keeper` must stay where it is. */
void keeper_start(struct keeper *keeper, struct federate *self, const struct population *population);
void keeper_free(struct keeper *keeper);

void keeper_take_steps(struct keeper *keeper, int64_t steps);

#endif
