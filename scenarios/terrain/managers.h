/* The scenario's two copies of rtid-object-manager. One federate runs them, and they do not outlive it. */
#ifndef SCENARIOS_TERRAIN_MANAGERS_H
#define SCENARIOS_TERRAIN_MANAGERS_H

#include "scenarios/common/federate.h"
#include "scenarios/terrain/truth.h"

enum { MANAGER_COUNT = 2 };

void managers_start(struct federate *self, const struct truth *truth);

/* Fails if one has ended. Does nothing in the other federates. */
void managers_check(struct federate *self);

/* Sends SIGTERM, and fails unless they end well. */
void managers_stop(struct federate *self);

#endif
