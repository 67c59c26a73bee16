#ifndef BENCH_MICRO_TRIAL_STATISTICS_H
#define BENCH_MICRO_TRIAL_STATISTICS_H

#include <stdlib.h>

static inline int compare_samples(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static inline void sort_samples(double *samples, size_t count)
{
    qsort(samples, count, sizeof *samples, compare_samples);
}

#endif
