/* The table of objects that a manager starts with; see docs/static-objects.md. */
#ifndef SCENARIOS_OBJECT_MANAGER_TERRAIN_TABLE_H
#define SCENARIOS_OBJECT_MANAGER_TERRAIN_TABLE_H

#include "rtid/base/text.h"
#include "scenarios/object-manager/records.h"

struct terrain_table {
    struct static_object *objects; /* for free() */
    size_t count;
};

/* On failure there is nothing to free. The problem's line is 0 if it is with the file as a whole. */
bool terrain_table_read(struct terrain_table *terrain, const char *path, struct text_problem *problem);

#endif
