/* Which objects are this manager's. Every manager works that out alone, from the same table and map: a dense cell is
 * divided among all by the objects' names, and any other cell goes whole to the manager of its group. */
#ifndef SCENARIOS_OBJECT_MANAGER_HOLDINGS_H
#define SCENARIOS_OBJECT_MANAGER_HOLDINGS_H

#include "scenarios/object-manager/manager.h"

/* Takes this manager's objects from the charter's table, which it then frees. */
void holdings_load(struct manager *manager);

struct holding *holding_of(const struct manager *manager, rtic_cell cell);
rtic_cell cell_at(struct manager *manager, rtic_point point);

/* Whether it has all of the cell or a share of it. */
bool manages_cell(const struct manager *manager, rtic_cell cell);
bool manages_object(const struct manager *manager, rtic_cell cell, const char *name);

/* Returns the stored copy, which lasts until the next addition. */
struct static_object *holding_add(struct holding *holding, const struct static_object *object);

#endif
