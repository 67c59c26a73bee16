/* Matching by itself: a swarm's moves and reports, put straight to the DDM coordinator. */
#ifndef BENCH_SCALE_MATCHING_H
#define BENCH_SCALE_MATCHING_H

#include "bench/scale/swarm.h"

struct matching_cost {
    double nanoseconds; /* per object per step */
    size_t overlaps;    /* found in the first timed step, on which all schemes must agree */
};

struct matching_cost matching_measure(const struct population *population, const char *scheme, int64_t steps);

#endif
