/* One federation: a flood, a periodic alarm, and a receiver that is too slow for the flood. */
#ifndef SCENARIOS_REALTIME_TRIAL_H
#define SCENARIOS_REALTIME_TRIAL_H

#include "scenarios/common/run.h"

/* Times are in microseconds. */
struct trial {
    int64_t bulk_count, work;
    int64_t period, deadline;
    int64_t os_priority;
    bool lanes, threaded;
};

/* As many as fall in the time that the receiver needs for the flood. */
int64_t trial_alarm_count(const struct trial *planned);

/* Returns what the receiver measured. */
json_t *trial_run(const struct trial *planned);

#endif
