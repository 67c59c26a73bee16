/* A regular grid over a space. It is only arithmetic: a scheme stores just the cells that are in use. */
#ifndef RTID_DDM_GRID_H
#define RTID_DDM_GRID_H

#include "rtid/ddm/matcher.h"

enum {
    GRID_AXES = 6,         /* further axes are left to the exact test */
    GRID_MOST_CELLS = 1024 /* a box that covers more is "wide": it is kept in the single cell WIDE_CELL */
};

#define WIDE_CELL UINT64_MAX

struct grid {
    uint32_t axis_count;
    uint32_t upper_bounds[GRID_AXES], cells[GRID_AXES];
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
struct cell_block grid_block(const struct grid *grid, const struct range *box);

struct cell_walk cell_walk(const struct grid *grid, const struct cell_block *block);
void cell_step(struct cell_walk *walk);
bool cell_is_in(const struct cell_walk *walk, const struct cell_block *block);

/* Of the cells that two blocks share, exactly one is the first. Reporting a pair only there avoids duplicates. */
bool cell_is_first_shared(const struct cell_walk *walk, const struct range *other_box);

#endif
