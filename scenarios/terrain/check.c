#include "scenarios/terrain/check.h"

#include <stdlib.h>
#include <string.h>

#include "scenarios/common/basics.h"

static bool are_alike(const struct static_object *a, const struct static_object *b)
{
    return a->position.x == b->position.x && a->position.y == b->position.y && a->strength == b->strength &&
           a->version == b->version && strcmp(a->kind, b->kind) == 0;
}

static void check_cell(struct findings *findings, const struct truth *truth, rtic_circle range,
                       const struct cell_view *cell, bool *seen)
{
    for (size_t i = 0; i < cell->count; i++) {
        const struct static_object *object = &cell->sightings[i].object;
        if (!is_within(object->position, range))
            continue;
        const struct static_object *real = truth_find(truth, object->name);
        if (!real || seen[real - truth->objects]) {
            findings->extra++;
        } else {
            seen[real - truth->objects] = true;
            findings->wrong += !are_alike(object, real);
        }
    }
}

void check_view(struct findings *findings, const struct truth *truth, rtic_circle range, const struct cell_view *cells,
                size_t cell_count)
{
    bool *seen = allocate(truth->count, sizeof *seen);
    for (size_t i = 0; i < cell_count; i++)
        if (cell_view_is_whole(&cells[i]))
            check_cell(findings, truth, range, &cells[i], seen);
    for (size_t i = 0; i < truth->count; i++) {
        if (is_within(truth->objects[i].position, range)) {
            findings->objects++;
            findings->missing += !seen[i];
        }
    }
    findings->views++;
    free(seen);
}
