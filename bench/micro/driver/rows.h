/* The rows of the benchmark, and what has been measured of them. */
#ifndef BENCH_MICRO_DRIVER_ROWS_H
#define BENCH_MICRO_DRIVER_ROWS_H

#include "bench/micro/trial/trial.h"
#include "scenarios/common/daemon.h"

enum { MOST_ROUNDS = 99, MOST_SIZES = 8, MOST_SHAPES = 16 };
enum contender { RTID, FLOOR, PEER, CONTENDERS };
enum figure { RATE, P50, P99, FIGURES };

/* As the keys of a trial's JSON line, and of ours. */
static const char *const figure_names[FIGURES] = {"per_s", "p50_us", "p99_us"};
static const char *const contender_names[CONTENDERS] = {"rtid", "floor", "peer"};

struct shape {
    const char *name;
    enum workload workload;
    int federates;
    bool on_floor, on_peer, unbatched;
    bool shows_growth; /* measured at the first size only */
};

/* One contender's runs of a row. */
struct series {
    bool takes_part;
    int64_t count;
    size_t rounds;
    double samples[FIGURES][MOST_ROUNDS];
};

struct row {
    const struct shape *shape;
    int64_t bytes;
    struct series series[CONTENDERS];
    struct daemon rtid; /* its own, so that the peak is this row's */
    double peak_mib;
};

/* Here and below, NAN stands for what was not measured. */
struct results {
    struct row rows[MOST_SHAPES * MOST_SIZES];
    size_t row_count;
    bool has_idle, has_peer;
    double idle_rtid_percent, idle_federate_percent; /* of one core */
};

struct summary {
    double median, least, most;
};

/* `workloads`, which may be NULL for all, and `sizes` are lists with commas. Refuses the run if either is wrong. */
void choose_rows(struct results *results, const char *workloads, const char *sizes, bool has_peer);

struct summary summarize(const struct row *row, enum contender contender, enum figure figure);

/* Such as "timestep-8 at 1024 B on floor". */
struct sentence describe_series(const struct row *row, enum contender contender);

#endif
