/* rtid's DDM schemes, and what they cost. */
#ifndef SCENARIOS_COMMON_SCHEMES_H
#define SCENARIOS_COMMON_SCHEMES_H

#include "scenarios/common/federate.h"

enum { SCHEME_COUNT = 9 };

/* Those that need no group map. Both lists end with NULL. */
extern const char *const scheme_names[SCHEME_COUNT + 1];
extern const char *const scheme_names_with_groups[];

/* Whether the grid-cells setting matters to it. */
bool scheme_has_grid(const char *name);

/* A new object of rtid's counters and this federate's, by name, and of "ddm", the scheme. */
json_t *federate_counters(struct federate *self);

#endif
