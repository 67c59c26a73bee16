/* A battle that is saved part-way, and goes on with another rtid and other federates. */
#ifndef SCENARIOS_DOGFIGHT_INTERRUPTION_H
#define SCENARIOS_DOGFIGHT_INTERRUPTION_H

#include "scenarios/dogfight/commander.h"

/* Returns the score. */
json_t *fight_with_interruption(const struct orders *orders);

/* Of a step that has begun, and of which nothing has been judged. Restoring is for a referee that has just started. */
json_t *referee_save(const struct referee *referee);
void referee_restore(struct referee *referee, const json_t *saved);

#endif
