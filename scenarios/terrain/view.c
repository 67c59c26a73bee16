#include "scenarios/terrain/view.h"

#include <stdlib.h>
#include <string.h>

#include "scenarios/common/basics.h"

void cell_view_forget(struct cell_view *cell)
{
    free(cell->sightings);
    *cell = (struct cell_view){0};
}

bool cell_view_is_whole(const struct cell_view *cell)
{
    return cell->share_count > 0 && cell->whole_shares == cell->share_count;
}

/* The higher version wins, so answers and changes may come in any order. */
static struct sighting *merge(struct cell_view *cell, const struct static_object *object)
{
    size_t at = 0;
    while (at < cell->count && strcmp(cell->sightings[at].object.name, object->name) != 0)
        at++;
    if (at == cell->count) {
        cell->sightings = make_room(cell->sightings, cell->count, &cell->room, sizeof *cell->sightings);
        cell->sightings[cell->count++] = (struct sighting){.object = *object};
    } else if (object->version > cell->sightings[at].object.version) {
        cell->sightings[at].object = *object;
    }
    return &cell->sightings[at];
}

bool cell_view_take_change(struct cell_view *cell, const struct static_object *object)
{
    if (cell->request)
        merge(cell, object);
    return cell->request != 0;
}

size_t cell_view_take_answer(struct cell_view *cell, const struct cell_answer *answer, rtic_reader *objects)
{
    if (answer->request.number != cell->request) /* The cell has been lost since, and changes may have been missed. */
        return 0;
    size_t repeated = 0;
    for (uint32_t i = 0; i < answer->object_count; i++) {
        struct static_object object;
        read_object(objects, &object);
        struct sighting *sighting = merge(cell, &object);
        repeated += sighting->answered;
        sighting->answered = true;
    }
    uint32_t *received = &cell->received[answer->share.number - 1];
    *received += answer->object_count;
    cell->whole_shares += *received == answer->total;
    cell->share_count = answer->share.count;
    return repeated;
}
