/* Objects that wander over a square. Lengths are in proportion to their mean spacing, so density is the same for any
 * number of them: about that of the default dogfight. */
#ifndef BENCH_SCALE_SWARM_H
#define BENCH_SCALE_SWARM_H

#include <stddef.h>

#include "scenarios/common/random.h"

enum { SIDE = 1000000000, AXES = 2, KEEPERS = 4 };

enum layout { UNIFORM, CLUSTERED, MIXED, LAYOUTS };
enum role { UPDATE_REGION, SUBSCRIPTION_REGION, ROLES };

extern const char *const layout_names[LAYOUTS + 1];

struct population {
    int64_t objects, seed;
    enum layout layout;
};

struct mover {
    int32_t place[AXES];
    int32_t reach[ROLES]; /* from the place to each edge of the region */
    struct random random;
};

/* The objects numbered from `first`, at one time. */
struct swarm {
    struct mover *movers;
    size_t first, count;
    int64_t stride; /* the longest move along an axis */
};

struct box {
    uint32_t lower[AXES], upper[AXES];
};

/* The square root of the number of objects. */
int64_t spacings_per_side(const struct population *population);

/* Both are at time 0. Each federate, or keeper, has a run of consecutive numbers. free() the `movers`. */
struct swarm swarm_of_keeper(const struct population *population, size_t keeper);
struct swarm swarm_of_everyone(const struct population *population);

void swarm_step(struct swarm *swarm);

struct box region_of(const struct mover *mover, enum role role);

#endif
