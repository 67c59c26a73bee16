/* Finds auto's strongest rivals on one swarm. */
#ifndef BENCH_SCALE_CONTEST_H
#define BENCH_SCALE_CONTEST_H

#include "bench/scale/trial.h"

/* Gives every other scheme a short trial, and those with a grid several. Fills `rivals` with trials like `model` for
 * the `count` that took the least DDM time, each with its best grid. */
void contest_find_rivals(const struct trial *model, struct trial *rivals, size_t count);

#endif
