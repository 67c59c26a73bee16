/* A federate that gives rtid something of every kind to reclaim.
 *
 * All regions jump to the same new place at each step, so a message arrives only if rtid matches it with the versions
 * of its own time. The last federate lags: it moves its regions only after the others have sent, so what it receives
 * is replayed from rtid's log. */
#ifndef BENCH_MEMORY_CHURN_H
#define BENCH_MEMORY_CHURN_H

#include "scenarios/common/federate.h"

enum traffic { TRAFFIC_UPDATES, TRAFFIC_INTERACTIONS, TRAFFIC_REMOVALS, TRAFFIC_KINDS };

struct churn {
    int64_t sent[TRAFFIC_KINDS], received[TRAFFIC_KINDS]; /* without what was retracted */
    int64_t retracted;

    struct federate *self;
    int64_t now, seed, nudges;
    rtic_object_class thing_class;
    rtic_attribute thing_step;
    rtic_interaction_class event_class, nudge_class;
    rtic_parameter event_step;
    rtic_dimension x, y;
    uint32_t axis_size;
    rtic_region interest, home, visitor_region, vacated_region;
    rtic_object resident, visitor;
    rtic_retraction false_alarm;
};

/* Returns when every federate is ready, at time 0. */
void churn_start(struct churn *churn, struct federate *self, int64_t seed);

void churn_step(struct churn *churn);

#endif
