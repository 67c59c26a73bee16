#include "bench/scale/swarm.h"

#include <math.h>
#include <stdlib.h>

#include "scenarios/common/basics.h"

enum { CLUSTER_SIZE = 250, CLUSTER_SPREAD = 2, MOST_DOUBLINGS = 6 };

const char *const layout_names[LAYOUTS + 1] = {"uniform", "clustered", "mixed", NULL};

int64_t spacings_per_side(const struct population *population)
{
    return llround(sqrt((double)population->objects));
}

static int32_t bounce(int64_t place)
{
    int64_t last = SIDE - 1, folded = llabs(place) % (2 * last);
    return (int32_t)(folded > last ? 2 * last - folded : folded);
}

/* The sum of two offsets thins out towards the cluster's rim. */
static void gather(struct mover *mover, const struct population *population, int64_t spacing)
{
    int64_t cluster = random_between(&mover->random, 0, population->objects / CLUSTER_SIZE);
    struct random centre = random_stream((uint64_t)population->seed, UINT64_MAX - (uint64_t)cluster);
    for (int axis = 0; axis < AXES; axis++) {
        int64_t place = random_between(&centre, 0, SIDE - 1);
        for (int i = 0; i < 2; i++)
            place += random_between(&mover->random, -CLUSTER_SPREAD * spacing, CLUSTER_SPREAD * spacing);
        mover->place[axis] = bounce(place);
    }
}

/* Twice the side is a quarter as common, so each size covers about the same area in all. */
static int32_t mixed_reach(struct random *random, int64_t least)
{
    int64_t reach = least;
    for (int i = 0; i < MOST_DOUBLINGS && reach < SIDE / 2 && random_between(random, 0, 3) == 0; i++)
        reach *= 2;
    return (int32_t)reach;
}

static struct mover new_mover(const struct population *population, size_t number, int64_t spacing)
{
    struct mover mover = {
        .reach = {[UPDATE_REGION] = (int32_t)(spacing / 32), [SUBSCRIPTION_REGION] = (int32_t)(spacing / 2)},
        .random = random_stream((uint64_t)population->seed, number),
    };
    for (int axis = 0; axis < AXES; axis++)
        mover.place[axis] = (int32_t)random_between(&mover.random, 0, SIDE - 1);
    if (population->layout == CLUSTERED)
        gather(&mover, population, spacing);
    if (population->layout == MIXED) {
        mover.reach[UPDATE_REGION] = mixed_reach(&mover.random, spacing / 32);
        mover.reach[SUBSCRIPTION_REGION] = mixed_reach(&mover.random, spacing / 4);
    }
    return mover;
}

static struct swarm muster(const struct population *population, size_t first, size_t end)
{
    int64_t spacing = SIDE / spacings_per_side(population);
    struct swarm swarm = {allocate(end - first, sizeof *swarm.movers), first, end - first, spacing / 4};
    for (size_t i = 0; i < swarm.count; i++)
        swarm.movers[i] = new_mover(population, first + i, spacing);
    return swarm;
}

struct swarm swarm_of_keeper(const struct population *population, size_t keeper)
{
    size_t all = (size_t)population->objects;
    return muster(population, all * keeper / KEEPERS, all * (keeper + 1) / KEEPERS);
}

struct swarm swarm_of_everyone(const struct population *population)
{
    return muster(population, 0, (size_t)population->objects);
}

void swarm_step(struct swarm *swarm)
{
    for (struct mover *mover = swarm->movers; mover < swarm->movers + swarm->count; mover++)
        for (int axis = 0; axis < AXES; axis++)
            mover->place[axis] =
                bounce(mover->place[axis] + random_between(&mover->random, -swarm->stride, swarm->stride));
}

struct box region_of(const struct mover *mover, enum role role)
{
    struct box box;
    for (int axis = 0; axis < AXES; axis++) {
        int64_t place = mover->place[axis], reach = mover->reach[role];
        box.lower[axis] = (uint32_t)(place > reach ? place - reach : 0);
        box.upper[axis] = (uint32_t)(place + reach < SIDE ? place + reach + 1 : SIDE);
    }
    return box;
}
