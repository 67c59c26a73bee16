/* Each of these prints its part of the report, and returns it as new JSON. */
#ifndef BENCH_MICRO_DRIVER_REPORT_H
#define BENCH_MICRO_DRIVER_REPORT_H

#include "bench/micro/driver/rows.h"

json_t *report_rows(const struct results *results);

/* By name. Leaves out those whose rows were not measured. */
json_t *report_targets(const struct results *results);

#endif
