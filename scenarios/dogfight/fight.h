/* A whole battle, with a process for each federate. */
#ifndef SCENARIOS_DOGFIGHT_FIGHT_H
#define SCENARIOS_DOGFIGHT_FIGHT_H

#include "scenarios/dogfight/commander.h"

/* Those of the studies of data distribution management. */
struct orders usual_orders(void);

/* Returns the score or, if the battle is broken off, each federate's saved state. */
json_t *fight(const struct orders *orders);

#endif
