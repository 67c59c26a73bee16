/* A battle that is saved part-way, and goes on with another rtid and other federates. */
#ifndef SCENARIOS_DOGFIGHT_INTERRUPTION_H
#define SCENARIOS_DOGFIGHT_INTERRUPTION_H

#include "scenarios/dogfight/commander.h"

/* Returns the score. */
json_t *fight_with_interruption(const struct orders *orders);

#endif
