#include "scenarios/object-manager/holdings.h"

#include <stdlib.h>

#include "scenarios/common/digest.h"
#include "scenarios/common/random.h"

static size_t index_of(const struct manager *manager, rtic_cell cell)
{
    return (size_t)cell.row * manager->map->columns + cell.column;
}

struct holding *holding_of(const struct manager *manager, rtic_cell cell)
{
    return &manager->holdings[index_of(manager, cell)];
}

rtic_cell cell_at(struct manager *manager, rtic_point point)
{
    rtic_cell cell;
    manager_must(manager, rtic_get_cell(manager->rti, point, &cell));
    return cell;
}

bool manages_cell(const struct manager *manager, rtic_cell cell)
{
    struct share share = manager->charter.share;
    uint64_t group = manager->map->cell_groups[index_of(manager, cell)];
    return holding_of(manager, cell)->dense || group * share.count / manager->map->group_count == share.number - 1;
}

bool manages_object(const struct manager *manager, rtic_cell cell, const char *name)
{
    if (!holding_of(manager, cell)->dense)
        return manages_cell(manager, cell);
    struct random mixer = {DIGEST_START}; /* The digest's low bits alone would divide similar names unevenly. */
    digest_text(&mixer.state, name);
    return random_next(&mixer) % manager->charter.share.count == manager->charter.share.number - 1;
}

struct static_object *holding_add(struct holding *holding, const struct static_object *object)
{
    holding->objects = make_room(holding->objects, holding->count, &holding->room, sizeof *object);
    holding->objects[holding->count] = *object;
    return &holding->objects[holding->count++];
}

static void mark_dense_cells(struct manager *manager, size_t cell_count)
{
    const struct terrain_table *terrain = &manager->charter.terrain;
    int64_t *counts = allocate(cell_count, sizeof *counts);
    for (size_t i = 0; i < terrain->count; i++) {
        size_t index = index_of(manager, cell_at(manager, terrain->objects[i].position));
        manager->holdings[index].dense = ++counts[index] > manager->charter.dense;
    }
    free(counts);
}

void holdings_load(struct manager *manager)
{
    struct terrain_table *terrain = &manager->charter.terrain;
    size_t cell_count = (size_t)manager->map->columns * manager->map->rows;
    manager->holdings = allocate(cell_count, sizeof *manager->holdings);
    if (manager->charter.share.count > 1)
        mark_dense_cells(manager, cell_count);
    for (size_t i = 0; i < terrain->count; i++) {
        rtic_cell cell = cell_at(manager, terrain->objects[i].position);
        if (manages_object(manager, cell, terrain->objects[i].name))
            holding_add(holding_of(manager, cell), &terrain->objects[i]);
    }
    free(terrain->objects);
    *terrain = (struct terrain_table){0};
}
