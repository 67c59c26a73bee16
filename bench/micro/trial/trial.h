/* One run of one workload, as microbench and the floor share it: the command line, a process for each player, the
 * clocks and the JSON line. Rates run from the first send to the last receipt, so no queue can inflate them. */
#ifndef BENCH_MICRO_TRIAL_TRIAL_H
#define BENCH_MICRO_TRIAL_TRIAL_H

#include <stdbool.h>
#include <stdint.h>

#include "scenarios/common/basics.h"

enum workload { LATENCY, THROUGHPUT, FANOUT, TIMESTEP, TIMESTAMPED, RING, WORKLOADS };
enum { LEAST_BYTES = 8, MOST_BYTES = 1 << 24, MOST_COUNT = 1000000000, MOST_PLAYERS = 1024 };

static const char *const workload_names[WORKLOADS + 1] = {"latency",  "throughput",  "fanout",
                                                          "timestep", "timestamped", "ring"};

struct trial {
    enum workload workload;
    const char *address;
    int64_t federates, count, bytes;
    int64_t players; /* the federates that are not idle */
    bool unbatched;
};

/* What one player measured, in seconds. */
struct score {
    double start, end, p50, p99;
    int64_t received;
};

/* Exits after --help or a mistake. */
struct trial trial_from_arguments(const char *description, bool takes_address, char *const *argv);

/* Ends this process, and with it the trial. */
PRINTF_LIKE(1) _Noreturn void trial_fail(const char *format, ...);

/* Raises the limit on open descriptors as far as it goes. */
void trial_allow_descriptors(void);

/* Starts a process for each player. */
void trial_start(const struct trial *trial,
                 void (*play)(const struct trial *trial, int64_t index, struct score *score));

/* Starts the one process that serves the players, if the trial has its own. */
void trial_start_server(const struct trial *trial, void (*serve)(const struct trial *trial));

/* In a player: returns when all have called it. */
void trial_meet(void);

/* In a player: warms up, and then times each of the trial's round trips. */
void trial_time_round_trips(const struct trial *trial, struct score *score, void (*round_trip)(void *player, int64_t i),
                            void *player);

/* Waits for the processes, and prints the JSON line. Returns the exit status. */
int trial_finish(const struct trial *trial);

#endif
