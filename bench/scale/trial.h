/* One swarm under one scheme, on a fresh rtid. */
#ifndef BENCH_SCALE_TRIAL_H
#define BENCH_SCALE_TRIAL_H

#include "bench/scale/swarm.h"
#include "scenarios/common/basics.h"

enum { MOST_ROUNDS = 99, MOST_RIVALS = 3 };

/* Times are in nanoseconds per object per step. */
enum figure { WALL_TIME, RTID_CPU_TIME, DDM_TIME, PEAK_MIB, DELIVERIES_PER_REPORT, FIGURES };

struct trial {
    struct population population;
    const char *scheme;
    int64_t grid_cells;     /* 0 if the scheme has no grid */
    int64_t warm_up, steps; /* the steps before those that are timed, and those */
    double figures[FIGURES];
};

/* Sets the figures, and prints them in a line. A wrong delivery fails the whole run. */
void trial_run(struct trial *trial);
void trial_print_heading(void);

/* Runs up to MOST_RIVALS trials in turn, `rounds` times. Their figures become the medians, but for the highest peak. */
void trials_interleave(struct trial *trials, size_t count, int64_t rounds);

json_t *trials_as_json(const struct trial *trials, size_t count);

#endif
