#include "rtid/ddm/grid.h"

struct grid grid_over(const struct matcher_setup *setup)
{
    struct grid grid = {0};
    /* Axes are gridded for as long as a cell's number fits in 63 bits. */
    for (uint64_t room = INT64_MAX; grid.axis_count < setup->axis_count && grid.axis_count < GRID_AXES;) {
        uint32_t upper_bound = setup->upper_bounds[grid.axis_count];
        uint32_t cells = (uint32_t)earlier_of(setup->options->grid_cells, upper_bound);
        if (cells > room)
            break;
        room /= cells;
        grid.upper_bounds[grid.axis_count] = upper_bound;
        grid.cells[grid.axis_count++] = cells;
    }
    return grid;
}

static uint32_t cell_along(const struct grid *grid, uint32_t axis, uint32_t coordinate)
{
    return (uint32_t)((uint64_t)coordinate * grid->cells[axis] / grid->upper_bounds[axis]);
}

struct cell_block grid_block(const struct grid *grid, const struct range *box)
{
    struct cell_block block = {0};
    uint64_t count = 1;
    for (uint32_t axis = 0; axis < grid->axis_count; axis++) {
        block.first[axis] = cell_along(grid, axis, box[axis].lower);
        block.last[axis] = cell_along(grid, axis, box[axis].upper - 1);
        count *= block.last[axis] - block.first[axis] + 1;
    }
    block.wide = count > GRID_MOST_CELLS;
    return block;
}

static uint64_t cell_id(const struct cell_walk *walk)
{
    uint64_t id = 0;
    for (uint32_t axis = 0; axis < walk->grid->axis_count; axis++)
        id = id * walk->grid->cells[axis] + walk->at[axis];
    return id;
}

struct cell_walk cell_walk(const struct grid *grid, const struct cell_block *block)
{
    struct cell_walk walk = {.grid = grid, .block = block};
    for (uint32_t axis = 0; axis < grid->axis_count; axis++)
        walk.at[axis] = block->first[axis];
    walk.id = block->wide ? WIDE_CELL : cell_id(&walk);
    return walk;
}

void cell_step(struct cell_walk *walk)
{
    for (uint32_t axis = 0; axis < walk->grid->axis_count && !walk->block->wide; axis++) {
        if (walk->at[axis] < walk->block->last[axis]) {
            walk->at[axis]++;
            walk->id = cell_id(walk);
            return;
        }
        walk->at[axis] = walk->block->first[axis];
    }
    walk->done = true;
}

bool cell_is_in(const struct cell_walk *walk, const struct cell_block *block)
{
    if (walk->block->wide || block->wide)
        return walk->block->wide == block->wide;
    for (uint32_t axis = 0; axis < walk->grid->axis_count; axis++)
        if (walk->at[axis] < block->first[axis] || walk->at[axis] > block->last[axis])
            return false;
    return true;
}

bool cell_is_first_shared(const struct cell_walk *walk, const struct range *other_box)
{
    for (uint32_t axis = 0; axis < walk->grid->axis_count; axis++) {
        uint32_t other_first = cell_along(walk->grid, axis, other_box[axis].lower);
        if (walk->at[axis] != later_of(walk->block->first[axis], other_first))
            return false;
    }
    return true;
}
