/* Replays the swarm from its seed to judge one keeper's deliveries. It shares no code with rtid. */
#ifndef BENCH_SCALE_CHECK_H
#define BENCH_SCALE_CHECK_H

#include <stdbool.h>

#include "bench/scale/swarm.h"
#include "scenarios/common/basics.h"

struct sighting {
    int32_t step; /* in which it was delivered */
    int32_t time; /* that it was stamped with */
    int32_t number;
    int32_t place[AXES];
};

struct sightings {
    struct sighting *items; /* for free() */
    size_t count, room;
};

void sightings_add(struct sightings *sightings, struct sighting sighting);

/* Whether these are exactly the reports due in steps 1 to `steps`, in order. If not, names the first that is wrong. */
bool check_sightings(const struct population *population, size_t keeper, int64_t steps, const struct sightings *seen,
                     struct sentence *fault);

#endif
