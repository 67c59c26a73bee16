/* A federate with moving sensors. It damages objects and leaves wrecks, and checks its view at every step. */
#ifndef SCENARIOS_TERRAIN_PATROL_H
#define SCENARIOS_TERRAIN_PATROL_H

#include "scenarios/common/federate.h"
#include "scenarios/terrain/truth.h"

enum { MOST_SENSORS = 64 };

/* Mistakes to make on purpose. */
enum flaw { NO_FLAW, NO_MARGIN, NO_CHANGES };

/* Returns a new array of every patrol's counts. */
json_t *patrol_play(struct federate *self, const struct story *story, enum flaw flaw);

#endif
