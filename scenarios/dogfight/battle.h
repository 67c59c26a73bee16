/* The rules of the battle, and how tanks move. All is in whole metres, so that every host computes the same paths. */
#ifndef SCENARIOS_DOGFIGHT_BATTLE_H
#define SCENARIOS_DOGFIGHT_BATTLE_H

#include <stdbool.h>
#include <stddef.h>

#include "scenarios/common/random.h"

enum { KM = 1000 };

enum team { RED, BLUE };

struct rules {
    int64_t federates, tanks, steps, seed;
    int64_t field;      /* the length of a side */
    int64_t sensor;     /* how far a tank sees along each axis */
    int64_t speed;      /* the length of a step, at most `field` */
    int64_t dimensions; /* north, east and, if there are 3, team */
    bool receive_order; /* reports have no timestamp */
};

struct tank {
    int32_t number;
    int32_t north, east; /* from 0 to `field`, both included */
    struct random random;
};

/* Some tanks, in order of their numbers, at one time. */
struct army {
    const struct rules *rules;
    struct tank *tanks;
    size_t count;
    int64_t time;
};

static inline enum team team_of(size_t federate)
{
    return federate % 2 == 0 ? RED : BLUE;
}

static inline size_t owner_of(const struct rules *rules, int32_t tank)
{
    return (size_t)(tank % rules->federates);
}

/* Without the team dimension, friends are seen too. */
static inline bool filters_by_team(const struct rules *rules)
{
    return rules->dimensions == 3;
}

/* Both are at time 0. */
struct army army_of_federate(const struct rules *rules, size_t federate);
struct army army_of_everyone(const struct rules *rules);
void army_free(struct army *army);

/* Moves each tank one step in a random direction. It bounces off the edge of the field. */
void army_step(struct army *army);

/* Whether the federate that has this army is due the tank's report. */
bool army_hears(const struct army *army, const struct tank *tank);

#endif
