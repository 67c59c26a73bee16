/* The battle's result, as JSON and for a person. */
#ifndef SCENARIOS_DOGFIGHT_SCORE_H
#define SCENARIOS_DOGFIGHT_SCORE_H

#include "scenarios/dogfight/referee.h"

/* A member of the result's "counters": rtid's counter of that name, if any, plus each federate's of `own_name`. */
struct measure {
    const char *name, *own_name, *words;
};

/* Ends with a zeroed one. */
extern const struct measure measures[];

/* One federate's part of the result. */
json_t *score_of_federate(const struct referee *referee, int64_t sent);

/* The whole result, from an array of the parts, which it takes over. */
json_t *score_of_battle(json_t *parts);

void score_print(const json_t *score);
void score_print_cost(const json_t *score);

#endif
