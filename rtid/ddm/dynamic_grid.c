/* The dynamic grid-based scheme (the thesis's section 3.2.2): a cell's owner hears which federates publish and
 * subscribe there, and gives the cell a group only while it has both. */
#include "rtid/ddm/cells.h"
#include "rtid/ddm/group.h"

/* While it has a group, a cell's entries are the regions through which the members have joined. */
struct dynamic_cell {
    struct cell cell;
    roster federates[ROLES];
    struct group *group;
};

struct dynamic_grid {
    struct matcher matcher;
    struct cells cells;
    struct group_pool pool;
};

static struct dynamic_grid *dynamic_grid_of(struct matcher *matcher)
{
    return container_of(matcher, struct dynamic_grid, matcher);
}

static struct matcher *create(const struct matcher_setup *setup)
{
    struct dynamic_grid *scheme = allocate(sizeof *scheme);
    *scheme = (struct dynamic_grid){.matcher = {&scheme_dynamic_grid},
                                    .cells = cells_over(grid_over(setup), sizeof(struct dynamic_cell)),
                                    .pool = {.counters = setup->counters}};
    return &scheme->matcher;
}

static void destroy(struct matcher *matcher)
{
    struct dynamic_grid *scheme = dynamic_grid_of(matcher);
    group_pool_free(&scheme->pool);
    cells_free(&scheme->cells);
    free(scheme);
}

/* A wide region meets those of every other cell, so it needs no company in its own. */
static bool needs_group(const struct dynamic_cell *cell)
{
    if (cell->cell.id == WIDE_CELL)
        return !cell_is_empty(&cell->cell);
    return cell->federates[ROLE_UPDATE].count > 0 && cell->federates[ROLE_SUBSCRIPTION].count > 0;
}

static void arrive(struct group_pool *pool, struct dynamic_cell *cell, const struct history *history)
{
    if (!roster_add(&cell->federates[history->role], history->owner))
        return;
    pool->counters->control_messages++;
    if (cell->group) {
        group_join(pool, cell->group, history->owner);
    } else if (needs_group(cell)) {
        cell->group = group_open(pool);
        for (int role = 0; role < ROLES; role++)
            vec_for_each (present, &cell->federates[role])
                group_join(pool, cell->group, present->federate);
    }
}

static void depart(struct group_pool *pool, struct dynamic_cell *cell, const struct history *history)
{
    roster *federates = &cell->federates[history->role];
    if (!roster_drop(federates, history->owner))
        return;
    if (federates->count == 0)
        vec_free(federates);
    pool->counters->control_messages++;
    if (needs_group(cell)) {
        group_leave(pool, cell->group, history->owner);
    } else if (cell->group) {
        group_close(pool, cell->group);
        cell->group = NULL;
    }
}

static void insert(struct matcher *matcher, struct version *version)
{
    struct dynamic_grid *scheme = dynamic_grid_of(matcher);
    struct cell_block block = grid_block(&scheme->cells.grid, version->box);
    for (struct cell_walk walk = cell_walk(&scheme->cells.grid, &block); !walk.done; cell_step(&walk)) {
        struct cell *cell = cells_put(&scheme->cells, &walk, version);
        arrive(&scheme->pool, container_of(cell, struct dynamic_cell, cell), version->history);
    }
}

static void erase(struct matcher *matcher, struct version *version)
{
    struct dynamic_grid *scheme = dynamic_grid_of(matcher);
    struct cell_block block = grid_block(&scheme->cells.grid, version->box);
    for (struct cell_walk walk = cell_walk(&scheme->cells.grid, &block); !walk.done; cell_step(&walk)) {
        struct cell *cell = cells_take(&scheme->cells, &walk, version);
        depart(&scheme->pool, container_of(cell, struct dynamic_cell, cell), version->history);
        cells_tidy(&scheme->cells, cell);
    }
}

/* A cell without a group has nobody of the other role, so nothing is sent there. */
static void propose(struct matcher *matcher, const struct version *version, struct period during, version_vec *found)
{
    (void)during;
    cells_find(&dynamic_grid_of(matcher)->cells, version, found);
}

const struct scheme scheme_dynamic_grid = {.name = "dynamic-grid",
                                           .relaxation = RELAXED_TO_SHARED_CELL,
                                           .create = create,
                                           .destroy = destroy,
                                           .insert = insert,
                                           .erase = erase,
                                           .propose = propose};
