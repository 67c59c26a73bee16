#include "rtid/ddm/grid.h"

struct grid_axis grid_axis(const struct ddm_options *options, uint32_t upper_bound)
{
    return (struct grid_axis){upper_bound, (uint32_t)earlier_of(options->grid_cells, upper_bound)};
}

static uint32_t cell_along(struct grid_axis axis, uint32_t coordinate)
{
    return (uint32_t)((uint64_t)coordinate * axis.cells / axis.upper_bound);
}

static uint32_t start_of_cell(struct grid_axis axis, uint32_t cell)
{
    return (uint32_t)(((uint64_t)cell * axis.upper_bound + axis.cells - 1) / axis.cells);
}

struct range axis_cells(struct grid_axis axis, struct range range)
{
    return (struct range){cell_along(axis, range.lower), cell_along(axis, range.upper - 1) + 1};
}

double axis_coverage(struct grid_axis axis, struct range range, uint32_t cell)
{
    struct range whole = {start_of_cell(axis, cell), start_of_cell(axis, cell + 1)};
    struct range covered = range_intersection(range, whole);
    return (double)(covered.upper - covered.lower) / (whole.upper - whole.lower);
}

bool coverage_is_full(double share, uint32_t threshold)
{
    /* Rounding must not decide a share that is exactly at the threshold. */
    const double rounding = 1e-12;
    return share + rounding >= threshold / 100.0;
}

struct grid grid_over(const struct matcher_setup *setup)
{
    struct grid grid = {0};
    /* Axes are gridded for as long as a cell's number fits in 63 bits. */
    for (uint64_t room = INT64_MAX; grid.axis_count < setup->axis_count && grid.axis_count < GRID_AXES;) {
        struct grid_axis axis = grid_axis(setup->options, setup->upper_bounds[grid.axis_count]);
        if (axis.cells > room)
            break;
        room /= axis.cells;
        grid.axes[grid.axis_count++] = axis;
    }
    return grid;
}

uint64_t grid_size(const struct grid *grid)
{
    uint64_t size = 1;
    for (uint32_t axis = 0; axis < grid->axis_count; axis++)
        size *= grid->axes[axis].cells;
    return size;
}

struct cell_block grid_block(const struct grid *grid, const struct range *box)
{
    struct cell_block block = {0};
    for (uint32_t axis = 0; axis < grid->axis_count; axis++) {
        struct range cells = axis_cells(grid->axes[axis], box[axis]);
        block.first[axis] = cells.lower;
        block.last[axis] = cells.upper - 1;
    }
    block.wide = block_size(grid, &block) > GRID_MOST_CELLS;
    return block;
}

uint64_t block_size(const struct grid *grid, const struct cell_block *block)
{
    uint64_t size = 1;
    for (uint32_t axis = 0; axis < grid->axis_count; axis++)
        size *= block->last[axis] - block->first[axis] + 1;
    return size;
}

bool blocks_overlap(const struct grid *grid, const struct cell_block *a, const struct cell_block *b)
{
    for (uint32_t axis = 0; axis < grid->axis_count; axis++)
        if (a->last[axis] < b->first[axis] || b->last[axis] < a->first[axis])
            return false;
    return true;
}

static uint64_t cell_id(const struct cell_walk *walk)
{
    uint64_t id = 0;
    for (uint32_t axis = 0; axis < walk->grid->axis_count; axis++)
        id = id * walk->grid->axes[axis].cells + walk->at[axis];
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

double cell_coverage(const struct cell_walk *walk, const struct range *box)
{
    double share = 1;
    for (uint32_t axis = 0; axis < walk->grid->axis_count; axis++)
        share *= axis_coverage(walk->grid->axes[axis], box[axis], walk->at[axis]);
    return share;
}

bool cell_is_first_shared(const struct cell_walk *walk, const struct cell_block *other)
{
    for (uint32_t axis = 0; axis < walk->grid->axis_count; axis++)
        if (walk->at[axis] != later_of(walk->block->first[axis], other->first[axis]))
            return false;
    return true;
}

axis_set cell_continued(const struct cell_walk *walk)
{
    axis_set continued = 0;
    for (uint32_t axis = 0; axis < walk->grid->axis_count; axis++)
        continued |= (axis_set)(walk->at[axis] != walk->block->first[axis]) << axis;
    return continued;
}
