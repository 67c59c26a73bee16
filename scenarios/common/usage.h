/* What a process has used, as Linux counts it. Each gives NAN if it cannot be read. */
#ifndef SCENARIOS_COMMON_USAGE_H
#define SCENARIOS_COMMON_USAGE_H

#include <sys/types.h>

/* Of this process if `pid` is 0. */
double usage_processor_seconds(pid_t pid);

double usage_resident_kib(pid_t pid);
double usage_peak_mib(pid_t pid);
double usage_descriptors(pid_t pid);

#endif
