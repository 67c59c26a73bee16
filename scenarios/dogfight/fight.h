/* A whole battle, with a process for each federate. */
#ifndef SCENARIOS_DOGFIGHT_FIGHT_H
#define SCENARIOS_DOGFIGHT_FIGHT_H

#include "scenarios/dogfight/commander.h"

/* Those of the studies of data distribution management. */
struct orders usual_orders(void);

/* Returns the score. */
json_t *fight(const struct orders *orders);

#endif
