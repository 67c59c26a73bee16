/* Runs the trials. If one fails, or finds a fault in a message, so does the whole run. */
#ifndef BENCH_MICRO_DRIVER_MEASURE_H
#define BENCH_MICRO_DRIVER_MEASURE_H

#include "bench/micro/driver/peer.h"
#include "bench/micro/driver/rows.h"

/* Finds for each series the count that takes about `seconds`, and then runs all of them in turn, `rounds` times. */
void measure_rows(struct results *results, const struct peer *peer, int64_t rounds, double seconds);

/* The processor time that the run's rtid and a waiting federate use while nothing happens. */
void measure_idle(struct results *results, double seconds);

#endif
