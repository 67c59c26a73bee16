/* One run of one of the paper's three federations. */
#ifndef BENCH_ORDERING_TRIAL_H
#define BENCH_ORDERING_TRIAL_H

#include "scenarios/causal/engagement.h"

enum coupling { LOOSE, CLOSE, MIXED, COUPLINGS };

struct trial {
    enum coupling coupling;
    enum ordering ordering;
    bool lanes;
    int64_t federates, steps, fire_interval, work_ms;
};

struct outcome {
    double seconds; /* from the first federate's first step until the last has received everything */
    json_int_t early_hits;
};

/* Fails the run if a message is repeated or out of turn, or if a hit is early where the order forbids it. */
struct outcome trial_run(const struct trial *wanted);

#endif
