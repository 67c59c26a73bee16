/* The benchmark's world, in metres and steps: an ocean, an island in it, and a town on the island. */
#ifndef BENCH_GROUPS_COAST_H
#define BENCH_GROUPS_COAST_H

#include <rtic/rtic.h>

enum { CELL_METRES = 1000, SIDE_CELLS = 64, SIDE_METRES = CELL_METRES * SIDE_CELLS };
enum { FLEETS = 8, NAVAL_FLEETS = 2 };

/* What one federate's vehicles are like. */
struct fleet {
    int64_t speed, sensor_range;
};

struct fleet fleet_of(size_t federate);

/* Every federate can work this out for every vehicle, and so knows the truth. */
rtic_point vehicle_position(uint64_t seed, size_t federate, size_t vehicle, int64_t step);

/* The texts of the two maps. The irregular one is for free(). */
#define REGULAR_MAP "grid, X, Y, 64, 64"
char *irregular_map(void);

#endif
