/* The fixed grid-based scheme (the thesis's section 3.2.1): every cell always has a group, and a federate joins those
 * of the cells that its regions touch, whoever else is there. Nothing is matched. */
#include "rtid/ddm/cells.h"
#include "rtid/ddm/group.h"

/* Only cells in use are stored. A cell's entries are the regions through which its group's members have joined. */
struct fixed_cell {
    struct cell cell;
    struct group group;
};

struct fixed_grid {
    struct matcher matcher;
    struct cells cells;
    struct group_pool pool;
    struct group *wide_group; /* not one of the grid's, and open only while it has members */
    uint64_t groups_counted;
};

static struct fixed_grid *fixed_grid_of(struct matcher *matcher)
{
    return container_of(matcher, struct fixed_grid, matcher);
}

static struct matcher *create(const struct matcher_setup *setup)
{
    struct grid grid = grid_over(setup);
    struct fixed_grid *scheme = allocate(sizeof *scheme);
    *scheme = (struct fixed_grid){.matcher = {&scheme_fixed_grid},
                                  .cells = cells_over(grid, sizeof(struct fixed_cell)),
                                  .pool = {.counters = setup->counters},
                                  .groups_counted = groups_declare(setup->counters, grid_size(&grid))};
    return &scheme->matcher;
}

static void destroy(struct matcher *matcher)
{
    struct fixed_grid *scheme = fixed_grid_of(matcher);
    scheme->pool.counters->groups -= scheme->groups_counted;
    group_pool_free(&scheme->pool);
    cells_free(&scheme->cells);
    free(scheme);
}

static struct group *group_of(struct fixed_grid *scheme, struct cell *cell)
{
    if (cell->id != WIDE_CELL)
        return &container_of(cell, struct fixed_cell, cell)->group;
    if (!scheme->wide_group)
        scheme->wide_group = group_open(&scheme->pool);
    return scheme->wide_group;
}

static void insert(struct matcher *matcher, struct version *version)
{
    struct fixed_grid *scheme = fixed_grid_of(matcher);
    struct cell_block block = grid_block(&scheme->cells.grid, version->box);
    for (struct cell_walk walk = cell_walk(&scheme->cells.grid, &block); !walk.done; cell_step(&walk))
        group_join(&scheme->pool, group_of(scheme, cells_put(&scheme->cells, &walk, version)), version->history->owner);
}

static void erase(struct matcher *matcher, struct version *version)
{
    struct fixed_grid *scheme = fixed_grid_of(matcher);
    struct cell_block block = grid_block(&scheme->cells.grid, version->box);
    for (struct cell_walk walk = cell_walk(&scheme->cells.grid, &block); !walk.done; cell_step(&walk)) {
        struct cell *cell = cells_take(&scheme->cells, &walk, version);
        struct group *group = group_of(scheme, cell);
        group_leave(&scheme->pool, group, version->history->owner);
        if (cell_is_empty(cell) && block.wide) {
            group_close(&scheme->pool, group);
            scheme->wide_group = NULL;
        } else if (cell_is_empty(cell)) {
            vec_free(&group->members);
        }
        cells_tidy(&scheme->cells, cell);
    }
}

static void propose(struct matcher *matcher, const struct version *version, struct period during, version_vec *found)
{
    (void)during;
    cells_find(&fixed_grid_of(matcher)->cells, version, found);
}

const struct scheme scheme_fixed_grid = {.name = "fixed-grid",
                                         .relaxation = RELAXED_TO_SHARED_CELL,
                                         .create = create,
                                         .destroy = destroy,
                                         .insert = insert,
                                         .erase = erase,
                                         .propose = propose};
