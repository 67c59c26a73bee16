#include "rtid/ddm/cells.h"

struct cells cells_over(struct grid grid, size_t cell_size)
{
    return (struct cells){.grid = grid, .cell_size = cell_size};
}

static void free_cell(struct cell *cell)
{
    for (int role = 0; role < ROLES; role++)
        vec_free(&cell->entries[role]);
    free(cell);
}

void cells_free(struct cells *cells)
{
    map_for_each (cell, &cells->by_id, struct cell)
        free_cell(cell);
    map_free(&cells->by_id);
}

struct cell *cells_put(struct cells *cells, const struct cell_walk *walk, struct version *version)
{
    struct cell *cell = map_get(&cells->by_id, walk->id);
    if (!cell) {
        cell = allocate_zeroed(1, cells->cell_size);
        cell->id = walk->id;
        map_put(&cells->by_id, cell->id, cell);
    }
    vec_push(&cell->entries[version->history->role], (struct cell_entry){version, cell_continued(walk)});
    return cell;
}

struct cell *cells_take(struct cells *cells, const struct cell_walk *walk, const struct version *version)
{
    struct cell *cell = map_get(&cells->by_id, walk->id);
    enum role role = version->history->role;
    uint32_t at = 0;
    while (cell->entries[role].items[at].version != version)
        at++;
    vec_remove_at(&cell->entries[role], at);
    return cell;
}

void cells_tidy(struct cells *cells, struct cell *cell)
{
    if (!cell_is_empty(cell))
        return;
    map_remove(&cells->by_id, cell->id);
    free_cell(cell);
}

void cells_add(struct cells *cells, struct version *version)
{
    struct cell_block block = grid_block(&cells->grid, version->box);
    for (struct cell_walk walk = cell_walk(&cells->grid, &block); !walk.done; cell_step(&walk))
        cells_put(cells, &walk, version);
}

void cells_remove(struct cells *cells, const struct version *version)
{
    struct cell_block block = grid_block(&cells->grid, version->box);
    for (struct cell_walk walk = cell_walk(&cells->grid, &block); !walk.done; cell_step(&walk))
        cells_tidy(cells, cells_take(cells, &walk, version));
}

static void find_in(const struct cell *cell, enum role wanted, axis_set continued, version_vec *found)
{
    if (cell)
        vec_for_each (entry, &cell->entries[wanted])
            if (is_first_shared(entry->continued, continued))
                vec_push(found, entry->version);
}

void cells_find(const struct cells *cells, const struct version *version, version_vec *found)
{
    enum role wanted = opposite_role(version->history->role);
    struct cell_block block = grid_block(&cells->grid, version->box);
    if (block.wide) {
        map_for_each (cell, &cells->by_id, struct cell)
            find_in(cell, wanted, EVERY_AXIS, found);
        return;
    }
    for (struct cell_walk walk = cell_walk(&cells->grid, &block); !walk.done; cell_step(&walk))
        find_in(map_get(&cells->by_id, walk.id), wanted, cell_continued(&walk), found);
    find_in(map_get(&cells->by_id, WIDE_CELL), wanted, EVERY_AXIS, found);
}

uint64_t reports_of_entry(const struct grid *grid, const struct version *version)
{
    struct cell_block block = grid_block(grid, version->box);
    return block.wide ? 1 : block_size(grid, &block);
}

uint64_t reports_of_exit(const struct grid *grid, const struct version *version)
{
    const struct version *next = version->retired ? version->history->first : version->later;
    if (!next || !next->box)
        return reports_of_entry(grid, version);
    struct cell_block block = grid_block(grid, version->box), kept = grid_block(grid, next->box);
    uint64_t reports = 0;
    for (struct cell_walk walk = cell_walk(grid, &block); !walk.done; cell_step(&walk))
        reports += !cell_is_in(&walk, &kept);
    return reports;
}
