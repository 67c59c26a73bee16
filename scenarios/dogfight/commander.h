/* One federate of the dogfight: it moves its tanks, reports them, and has what it receives judged. */
#ifndef SCENARIOS_DOGFIGHT_COMMANDER_H
#define SCENARIOS_DOGFIGHT_COMMANDER_H

#include "scenarios/common/federate.h"
#include "scenarios/dogfight/referee.h"

struct orders {
    struct rules rules;
    const char *ddm_timing;
    const char *ddm;                        /* NULL leaves it to rtid */
    int64_t grid_cells, coverage_threshold; /* and so do 0 and -1 */
    int64_t jitter;                         /* the longest delay, in milliseconds */
    bool quiet;
    int64_t save_at;     /* the step amid which the battle is saved and broken off, or 0 */
    const json_t *saved; /* each federate's own state from then, to go on from; or NULL */
    const char *proxy;   /* as in federation_plan */
};

/* Fights the whole battle, and returns how many reports it sent. If it is broken off, `saved` gets its state. */
int64_t commander_fight(struct federate *self, const struct orders *orders, struct referee *referee, json_t **saved);

#endif
