#include "bench/scale/matching.h"

#include <stdlib.h>

#include "bench/scale/engine.h"
#include "scenarios/common/basics.h"

/* After these, every region has the two versions that it has in a running federation. */
enum { WARM_UP = 2 };

static size_t play_step(struct engine *engine, const struct swarm *swarm, uint64_t time)
{
    size_t overlaps = 0;
    for (size_t object = 0; object < swarm->count; object++) {
        for (enum role role = UPDATE_REGION; role < ROLES; role++) {
            struct box box = region_of(&swarm->movers[object], role);
            overlaps += engine_move(engine, object, role == SUBSCRIPTION_REGION, time, box.lower, box.upper);
        }
    }
    for (size_t object = 0; object < swarm->count; object++)
        overlaps += engine_report(engine, object, time);
    return overlaps;
}

struct matching_cost matching_measure(const struct population *population, const char *scheme, int64_t steps)
{
    struct swarm swarm = swarm_of_everyone(population);
    struct engine *engine = engine_create(scheme, SIDE, swarm.count, KEEPERS);
    struct matching_cost cost = {0};
    for (int64_t step = 0; step < WARM_UP + steps; step++) {
        swarm_step(&swarm);
        double start = seconds_now();
        size_t overlaps = play_step(engine, &swarm, (uint64_t)step);
        if (step >= WARM_UP)
            cost.nanoseconds += (seconds_now() - start) * 1e9 / (double)swarm.count / (double)steps;
        if (step == WARM_UP)
            cost.overlaps = overlaps;
    }
    engine_destroy(engine);
    free(swarm.movers);
    return cost;
}
