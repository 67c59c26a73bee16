/* A regular grid over a space. It is only arithmetic: a scheme stores just the cells that are in use. */
#ifndef RTID_DDM_GRID_H
#define RTID_DDM_GRID_H

#include "rtid/ddm/matcher.h"

enum {
    GRID_AXES = 6,         /* further axes are left to the exact test */
    GRID_MOST_CELLS = 1024 /* a box that covers more is "wide": it is kept in the single cell WIDE_CELL */
};

#define WIDE_CELL UINT64_MAX

/* How one dimension is divided. */
struct grid_axis {
    uint32_t upper_bound, cells;
};

struct grid_axis grid_axis(const struct ddm_options *options, uint32_t upper_bound);
/* The numbers of the cells that `range` touches. */
struct range axis_cells(struct grid_axis axis, struct range range);
/* The share of a cell's length that `range`, which touches it, covers. */
double axis_coverage(struct grid_axis axis, struct range range, uint32_t cell);

/* `share` is the product of such shares, and `threshold` a percentage. */
bool coverage_is_full(double share, uint32_t threshold);

struct grid {
    uint32_t axis_count;
    struct grid_axis axes[GRID_AXES];
};

/* The cells that a box touches: from `first` to `last` along each axis. */
struct cell_block {
    bool wide;
    uint32_t first[GRID_AXES], last[GRID_AXES];
};

/* One cell of a block. Walk with: for (struct cell_walk c = cell_walk(grid, &block); !c.done; cell_step(&c)) */
struct cell_walk {
    const struct grid *grid;
    const struct cell_block *block;
    uint32_t at[GRID_AXES];
    uint64_t id;
    bool done;
};

struct grid grid_over(const struct matcher_setup *setup);
uint64_t grid_size(const struct grid *grid);
struct cell_block grid_block(const struct grid *grid, const struct range *box);
/* Both go by the cells that a block touches, even if it is wide. */
uint64_t block_size(const struct grid *grid, const struct cell_block *block);
bool blocks_overlap(const struct grid *grid, const struct cell_block *a, const struct cell_block *b);

struct cell_walk cell_walk(const struct grid *grid, const struct cell_block *block);
void cell_step(struct cell_walk *walk);
bool cell_is_in(const struct cell_walk *walk, const struct cell_block *block);
double cell_coverage(const struct cell_walk *walk, const struct range *box);

/* Of the cells that two blocks share, exactly one is the first. Reporting a pair only there avoids duplicates. */
bool cell_is_first_shared(const struct cell_walk *walk, const struct cell_block *other);

/* The same test, for blocks that are not at hand. */
typedef uint32_t axis_set;
#define EVERY_AXIS UINT32_MAX

/* The axes along which the block began before this cell. */
axis_set cell_continued(const struct cell_walk *walk);

static inline bool is_first_shared(axis_set continued, axis_set other_continued)
{
    return (continued & other_continued) == 0;
}

#endif
