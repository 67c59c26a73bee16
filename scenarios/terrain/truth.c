#include "scenarios/terrain/truth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "scenarios/common/basics.h"

enum { STEPS_BETWEEN_WRECKS = 3, MOST_STRENGTH = 100, MOST_DAMAGE = 60, LARGEST_BLAST = 250 };

enum stream { OBJECTS, WALKERS, DEEDS };

struct district {
    int64_t column, row, columns, rows;
};

static const struct district everywhere = {0, 0, 12, 10}, land = {2, 2, 8, 6}, town_middle = {6, 5, 1, 1};

static struct random stream_of(const struct story *story, enum stream stream, int64_t patrol, int64_t number)
{
    return random_stream((uint64_t)story->seed, ((uint64_t)number * MOST_PATROLS + (uint64_t)patrol) * 3 + stream);
}

static rtic_point point_in(struct random *random, const struct district *district)
{
    int64_t x = district->column * CELL_SIDE + random_between(random, 0, district->columns * CELL_SIDE - 1);
    int64_t y = district->row * CELL_SIDE + random_between(random, 0, district->rows * CELL_SIDE - 1);
    return (rtic_point){(double)x, (double)y};
}

static rtic_point place_of_interest(struct random *random)
{
    return point_in(random, random_between(random, 0, 3) == 0 ? &town_middle : &everywhere);
}

static struct static_object new_object(struct random *random, const char *kind, int64_t index, rtic_point position)
{
    struct static_object object = {position, (double)random_between(random, 1, MOST_STRENGTH), .version = 1};
    snprintf(object.name, sizeof object.name, "%s-%lld", kind, (long long)index);
    snprintf(object.kind, sizeof object.kind, "%s", kind);
    return object;
}

static void add(struct truth *truth, struct static_object object)
{
    truth->objects = make_room(truth->objects, truth->count, &truth->room, sizeof object);
    truth->objects[truth->count++] = object;
}

void truth_start(struct truth *truth, const struct story *story)
{
    *truth = (struct truth){.story = story};
    struct random random = stream_of(story, OBJECTS, 0, 0);
    for (int64_t i = 0; i < story->objects; i++) {
        bool in_town = i % 3 == 0;
        add(truth,
            new_object(&random, in_town ? "house" : "tree", i, point_in(&random, in_town ? &town_middle : &land)));
    }
}

struct deed deed_of(const struct story *story, int64_t patrol, int64_t time)
{
    struct random random = stream_of(story, DEEDS, patrol, time);
    struct deed deed = {.leaves_wreck = time % STEPS_BETWEEN_WRECKS == 0};
    int64_t index = story->objects + (time / STEPS_BETWEEN_WRECKS - 1) * story->patrols + patrol;
    deed.wreck = new_object(&random, "wreck", index, place_of_interest(&random));
    deed.shell.reach.center = place_of_interest(&random);
    deed.shell.reach.radius = (double)random_between(&random, 1, LARGEST_BLAST);
    deed.shell.amount = (double)random_between(&random, 1, MOST_DAMAGE);
    return deed;
}

bool is_within(rtic_point point, rtic_circle circle)
{
    int64_t x = (int64_t)(point.x - circle.center.x), y = (int64_t)(point.y - circle.center.y);
    return x * x + y * y <= (int64_t)circle.radius * (int64_t)circle.radius;
}

void truth_apply_deeds(struct truth *truth, int64_t time)
{
    for (int64_t patrol = 0; patrol < truth->story->patrols; patrol++) {
        struct deed deed = deed_of(truth->story, patrol, time);
        if (deed.leaves_wreck)
            add(truth, deed.wreck);
        truth->changes += deed.leaves_wreck;
        for (size_t i = 0; i < truth->count; i++) {
            struct static_object *object = &truth->objects[i];
            if (object->strength > 0 && is_within(object->position, deed.shell.reach)) {
                object->strength = fmax(object->strength - deed.shell.amount, 0);
                object->version++;
                truth->changes++;
            }
        }
    }
}

const struct static_object *truth_find(const struct truth *truth, const char *name)
{
    const char *dash = strrchr(name, '-');
    size_t index = dash ? strtoul(dash + 1, NULL, 10) : truth->count;
    return index < truth->count && strcmp(truth->objects[index].name, name) == 0 ? &truth->objects[index] : NULL;
}

struct walker walker_start(const struct story *story, int64_t patrol, int64_t sensor)
{
    struct walker walker = {.random = stream_of(story, WALKERS, patrol, sensor)};
    walker.position = walker.goal = point_in(&walker.random, &everywhere);
    return walker;
}

void walker_step(struct walker *walker, const struct story *story)
{
    double x = walker->goal.x - walker->position.x, y = walker->goal.y - walker->position.y;
    double steps_left = sqrt(x * x + y * y) / (double)story->speed;
    if (steps_left > 1) {
        walker->position.x += trunc(x / steps_left);
        walker->position.y += trunc(y / steps_left);
    } else {
        walker->position = walker->goal;
        walker->goal = place_of_interest(&walker->random);
    }
}
