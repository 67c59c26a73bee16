/* The battle's result, as JSON and for a person. */
#ifndef SCENARIOS_DOGFIGHT_SCORE_H
#define SCENARIOS_DOGFIGHT_SCORE_H

#include "scenarios/dogfight/referee.h"

/* One federate's part of the result. */
json_t *score_of_federate(const struct referee *referee, int64_t sent);

/* The whole result, from an array of the parts, which it takes over. */
json_t *score_of_battle(json_t *parts);

void score_print(const json_t *score);

#endif
