/* What a federate knows of the static objects in the cells that it senses: the asker's side of the exchange. */
#ifndef SCENARIOS_TERRAIN_VIEW_H
#define SCENARIOS_TERRAIN_VIEW_H

#include "scenarios/object-manager/records.h"

struct sighting {
    struct static_object object;
    bool answered; /* an answer has brought it, and not only a change */
};

/* A zeroed one is not sensed. */
struct cell_view {
    bool covered;     /* by the area of interest */
    uint32_t request; /* the number of the one that began the sensing; never 0 */
    struct sighting *sightings;
    size_t count, room;
    uint32_t received[MOST_MANAGERS]; /* objects, by share */
    uint32_t share_count, whole_shares;
};

void cell_view_forget(struct cell_view *cell);
bool cell_view_is_whole(const struct cell_view *cell);

/* Returns false if the cell is not sensed. */
bool cell_view_take_change(struct cell_view *cell, const struct static_object *object);

/* Reads the answer's objects. Returns how many of them had already come in an answer to this request. */
size_t cell_view_take_answer(struct cell_view *cell, const struct cell_answer *answer, rtic_reader *objects);

#endif
