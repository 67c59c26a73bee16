/* Fixed priorities for periodic traffic, and its worst-case response times. Times are in microseconds.
 *
 * All the traffic shares one server, which finishes a message once it has begun it. So a message can be blocked by one
 * that is less urgent, and a later message of a busy period can fare worse than the first. */
#ifndef RTID_SCHEDULING_SCHEDULE_H
#define RTID_SCHEDULING_SCHEDULE_H

#include <stddef.h>
#include <stdint.h>

enum scheduling_policy { RATE_MONOTONIC, DEADLINE_MONOTONIC, BY_IMPORTANCE, SCHEDULING_POLICIES };

extern const char *const scheduling_policy_names[SCHEDULING_POLICIES];

struct task {
    uint32_t period, deadline, cost; /* none is 0 */
    uint32_t importance;
    size_t group; /* below the number of tasks. A group shares the priority of its most urgent task */

    uint8_t priority;       /* from 1 */
    uint64_t response_time; /* 0 if none was found */
};

enum schedule_outcome {
    SCHEDULABLE,
    DEADLINE_MISSED,
    OVERLOADED,   /* the task and those at least as urgent need more than all the time */
    NOT_ANALYSED, /* they leave so little that the analysis would hold everything else up */
};

struct verdict {
    enum schedule_outcome outcome;
    size_t task; /* the most urgent one that fails */
    double load; /* the share of the time that it and those at least as urgent take */
};

/* Sets each task's priority and response time. */
struct verdict schedule_tasks(struct task *tasks, size_t count, enum scheduling_policy policy);

#endif
