#include "scenarios/dogfight/battle.h"

#include <stdlib.h>

#include "scenarios/common/basics.h"

enum { COMPASS_RADIUS = 1 << 20 };

static struct army muster(const struct rules *rules, int64_t first, int64_t stride)
{
    struct army army = {.rules = rules, .count = (size_t)((rules->tanks - first + stride - 1) / stride)};
    army.tanks = allocate(army.count, sizeof *army.tanks);
    for (size_t i = 0; i < army.count; i++) {
        struct tank *tank = &army.tanks[i];
        tank->number = (int32_t)(first + (int64_t)i * stride);
        tank->random = random_stream((uint64_t)rules->seed, (uint64_t)tank->number);
        tank->north = (int32_t)random_between(&tank->random, 0, rules->field);
        tank->east = (int32_t)random_between(&tank->random, 0, rules->field);
    }
    return army;
}

struct army army_of_federate(const struct rules *rules, size_t federate)
{
    return muster(rules, (int64_t)federate, rules->federates);
}

struct army army_of_everyone(const struct rules *rules)
{
    return muster(rules, 0, 1);
}

void army_free(struct army *army)
{
    free(army->tanks);
}

/* Newton's method, for a square from 1 to that of the compass's radius. */
static int64_t square_root(int64_t square)
{
    int64_t root = COMPASS_RADIUS;
    while (root * root > square)
        root = (root + square / root) / 2;
    return root;
}

static int32_t bounce(int64_t position, int64_t field)
{
    return (int32_t)(position > field ? 2 * field - position : llabs(position));
}

static void move(struct tank *tank, const struct rules *rules)
{
    /* A random point of a ring gives every direction the same chance, without trigonometry. */
    const int64_t outer = (int64_t)COMPASS_RADIUS * COMPASS_RADIUS, inner = outer / 4;
    int64_t north, east, square;
    do {
        north = random_between(&tank->random, -COMPASS_RADIUS, COMPASS_RADIUS);
        east = random_between(&tank->random, -COMPASS_RADIUS, COMPASS_RADIUS);
        square = north * north + east * east;
    } while (square < inner || square > outer);
    int64_t length = square_root(square);
    tank->north = bounce(tank->north + north * rules->speed / length, rules->field);
    tank->east = bounce(tank->east + east * rules->speed / length, rules->field);
}

void army_step(struct army *army)
{
    for (size_t i = 0; i < army->count; i++)
        move(&army->tanks[i], army->rules);
    army->time++;
}

static bool is_seen(const struct tank *target, const struct army *watchers)
{
    int32_t sensor = (int32_t)watchers->rules->sensor;
    for (const struct tank *watcher = watchers->tanks; watcher < watchers->tanks + watchers->count; watcher++)
        if (abs(watcher->north - target->north) <= sensor && abs(watcher->east - target->east) <= sensor)
            return true;
    return false;
}

bool army_hears(const struct army *army, const struct tank *tank)
{
    size_t sender = owner_of(army->rules, tank->number), receiver = owner_of(army->rules, army->tanks->number);
    if (sender == receiver || (filters_by_team(army->rules) && team_of(sender) == team_of(receiver)))
        return false;
    return is_seen(tank, army);
}
