/* The optimized dynamic grid-based scheme (the thesis's chapter 4): a cell's owner matches its regions exactly. The
 * cell has a group only while a true intersection touches it, and only the federates of those intersections join. */
#include "rtid/ddm/cells.h"
#include "rtid/ddm/matches.h"

struct optimized_grid {
    struct match_table table;
    struct cells cells;
    struct map groups; /* by cell */
};

static struct optimized_grid *optimized_grid_of(struct matcher *matcher)
{
    return container_of(matcher, struct optimized_grid, table.matcher);
}

static void search(struct match_table *table, const struct version *version, version_vec *found)
{
    uint32_t first = found->count;
    cells_find(&optimized_grid_of(&table->matcher)->cells, version, found);
    keep_overlapping(table->setup, version, found, first);
}

static struct cell_block cells_of_intersection(const struct grid *grid, struct match match)
{
    struct range intersection[GRID_AXES];
    for (uint32_t axis = 0; axis < grid->axis_count; axis++)
        intersection[axis] = range_intersection(match.update->box[axis], match.subscription->box[axis]);
    return grid_block(grid, intersection);
}

static void connect(struct match_table *table, struct match match)
{
    struct optimized_grid *scheme = optimized_grid_of(&table->matcher);
    struct cell_block block = cells_of_intersection(&scheme->cells.grid, match);
    for (struct cell_walk walk = cell_walk(&scheme->cells.grid, &block); !walk.done; cell_step(&walk)) {
        struct group *group = map_get(&scheme->groups, walk.id);
        if (!group) {
            group = group_open(&table->groups);
            map_put(&scheme->groups, walk.id, group);
        }
        group_join(&table->groups, group, match.update->history->owner);
        group_join(&table->groups, group, match.subscription->history->owner);
    }
}

static void disconnect(struct match_table *table, struct match match)
{
    struct optimized_grid *scheme = optimized_grid_of(&table->matcher);
    struct cell_block block = cells_of_intersection(&scheme->cells.grid, match);
    for (struct cell_walk walk = cell_walk(&scheme->cells.grid, &block); !walk.done; cell_step(&walk)) {
        struct group *group = map_get(&scheme->groups, walk.id);
        group_leave(&table->groups, group, match.update->history->owner);
        group_leave(&table->groups, group, match.subscription->history->owner);
        if (group->members.count == 0)
            group_close(&table->groups, map_remove(&scheme->groups, walk.id));
    }
}

static struct matcher *create(const struct matcher_setup *setup)
{
    static const struct match_rules rules = {search, connect, disconnect};
    struct optimized_grid *scheme = allocate(sizeof *scheme);
    *scheme = (struct optimized_grid){.table = match_table_for(&scheme_optimized_grid, &rules, setup),
                                      .cells = cells_over(grid_over(setup), sizeof(struct cell))};
    return &scheme->table.matcher;
}

static void destroy(struct matcher *matcher)
{
    struct optimized_grid *scheme = optimized_grid_of(matcher);
    map_free(&scheme->groups);
    cells_free(&scheme->cells);
    match_table_free(&scheme->table);
    free(scheme);
}

static void insert(struct matcher *matcher, struct version *version)
{
    struct optimized_grid *scheme = optimized_grid_of(matcher);
    scheme->table.setup->counters->control_messages += reports_of_entry(&scheme->cells.grid, version);
    cells_add(&scheme->cells, version);
    matches_add(&scheme->table, version);
}

static void erase(struct matcher *matcher, struct version *version)
{
    struct optimized_grid *scheme = optimized_grid_of(matcher);
    scheme->table.setup->counters->control_messages += reports_of_exit(&scheme->cells.grid, version);
    matches_remove(&scheme->table, version);
    cells_remove(&scheme->cells, version);
}

const struct scheme scheme_optimized_grid = {.name = "optimized-grid",
                                             .sender_filter = SENDER_KNOWS_INTERSECTIONS,
                                             .create = create,
                                             .destroy = destroy,
                                             .insert = insert,
                                             .erase = erase,
                                             .propose = matches_propose};
