/* All that happens on the island, in whole metres, from the seed alone. It knows nothing of groups or managers. */
#ifndef SCENARIOS_TERRAIN_TRUTH_H
#define SCENARIOS_TERRAIN_TRUTH_H

#include "scenarios/common/random.h"
#include "scenarios/object-manager/records.h"

/* As island.csv has it. */
enum { CELL_SIDE = 1000, ISLAND_WIDTH = 12 * CELL_SIDE, ISLAND_HEIGHT = 10 * CELL_SIDE };

/* Patrols' names then sort as their numbers do, which is the order in which their deeds of one time are delivered. */
enum { MOST_PATROLS = 10 };

struct story {
    int64_t patrols, sensors; /* sensors in each patrol */
    int64_t objects;          /* at the start; a third of them stand in the town's middle cell */
    int64_t steps, seed, range, speed;
};

struct walker {
    rtic_point position, goal;
    struct random random;
};

/* What one patrol does at one time: it may leave a wreck, and then it fires. */
struct deed {
    bool leaves_wreck;
    struct static_object wreck;
    struct damage shell;
};

struct truth {
    const struct story *story;
    struct static_object *objects; /* each name ends with a dash and the object's index */
    size_t count, room;
    int64_t changes; /* wrecks included */
};

void truth_start(struct truth *truth, const struct story *story);
void truth_apply_deeds(struct truth *truth, int64_t time);

/* NULL if there is none of this name. */
const struct static_object *truth_find(const struct truth *truth, const char *name);

struct deed deed_of(const struct story *story, int64_t patrol, int64_t time);

struct walker walker_start(const struct story *story, int64_t patrol, int64_t sensor);
void walker_step(struct walker *walker, const struct story *story);

bool is_within(rtic_point point, rtic_circle circle);

#endif
