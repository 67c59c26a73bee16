/* A dead-reckoned entity: it announces its state only when its path has strayed from what the last one predicts. */
#ifndef SCENARIOS_QUIESCENCE_ENTITY_H
#define SCENARIOS_QUIESCENCE_ENTITY_H

#include <rtic/rtic.h>

#include "scenarios/common/random.h"

/* Whatever moves has come to rest by the last step. Steps count from 1. */
enum { MOVING_STEPS = 30, STATE_SIZE = 24 };

struct state {
    int32_t index;
    int32_t step;             /* in which it was announced; 0 for the laydown, which every federate knows */
    int32_t x, y;             /* in centimetres */
    int32_t speed_x, speed_y; /* in centimetres a step */
};

struct entity {
    struct state actual, announced;
    int32_t starts, stops; /* both 0 if it never moves */
    struct random random;
};

struct entity entity_laid_down(int64_t seed, int32_t index, bool moves);

/* Returns whether it has a new state to announce. */
bool entity_step(struct entity *entity, int32_t step);

rtic_bytes state_write(const struct state *state, uint8_t room[STATE_SIZE]);
bool state_read(rtic_bytes bytes, struct state *state);

#endif
