/* The grid-filtered region-based scheme (the thesis's chapter 5): a region that covers enough of a cell matches
 * everything there, and only those that both cover less are matched exactly. Each update region has a group. */
#include "rtid/ddm/cells.h"
#include "rtid/ddm/matches.h"

struct grid_filtered {
    struct match_table table;
    struct cells full, partial; /* the coverage lists, over one grid; wide versions are among the full */
};

static struct grid_filtered *grid_filtered_of(struct matcher *matcher)
{
    return container_of(matcher, struct grid_filtered, table.matcher);
}

static struct cells *lists_for(struct grid_filtered *scheme, const struct cell_walk *walk, const struct range *box)
{
    uint32_t threshold = scheme->table.setup->options->coverage_threshold;
    return walk->block->wide || coverage_is_full(cell_coverage(walk, box), threshold) ? &scheme->full
                                                                                      : &scheme->partial;
}

/* During a search, a version's `slot` says that it has been found. */
static void take(struct version *other, version_vec *found)
{
    if (!other->slot)
        vec_push(found, other);
    other->slot = true;
}

static void take_list(const struct cells *lists, uint64_t id, enum role wanted, version_vec *found)
{
    const struct cell *cell = map_get(&lists->by_id, id);
    if (cell)
        vec_for_each (entry, &cell->entries[wanted])
            take(entry->version, found);
}

static void take_by_coverage(struct grid_filtered *scheme, const struct version *version,
                             const struct cell_block *block, version_vec *found)
{
    enum role wanted = opposite_role(version->history->role);
    for (struct cell_walk walk = cell_walk(&scheme->full.grid, block); !walk.done; cell_step(&walk)) {
        take_list(&scheme->full, walk.id, wanted, found);
        if (lists_for(scheme, &walk, version->box) == &scheme->full)
            take_list(&scheme->partial, walk.id, wanted, found);
    }
}

/* What is left covers no shared cell fully, so it is on the partial list of the first. */
static void take_by_matching(const struct grid_filtered *scheme, const struct version *version,
                             const struct cell_block *block, version_vec *found)
{
    uint32_t first = found->count;
    for (struct cell_walk walk = cell_walk(&scheme->partial.grid, block); !walk.done; cell_step(&walk)) {
        const struct cell *cell = map_get(&scheme->partial.by_id, walk.id);
        if (cell)
            vec_for_each (entry, &cell->entries[opposite_role(version->history->role)])
                if (is_first_shared(entry->continued, cell_continued(&walk)) && !entry->version->slot)
                    vec_push(found, entry->version);
    }
    keep_overlapping(scheme->table.setup, version, found, first);
}

/* A wide version counts as covering fully every cell that it touches. */
static void take_if_cells_are_shared(const struct grid_filtered *scheme, const struct cell *cell, enum role wanted,
                                     const struct cell_block *block, version_vec *found)
{
    vec_for_each (entry, &cell->entries[wanted]) {
        if (entry->continued)
            continue;
        struct cell_block other = grid_block(&scheme->full.grid, entry->version->box);
        scheme->table.setup->counters->comparisons++;
        if (blocks_overlap(&scheme->full.grid, block, &other))
            take(entry->version, found);
    }
}

static void search(struct match_table *table, const struct version *version, version_vec *found)
{
    struct grid_filtered *scheme = grid_filtered_of(&table->matcher);
    enum role wanted = opposite_role(version->history->role);
    struct cell_block block = grid_block(&scheme->full.grid, version->box);
    uint32_t first = found->count;
    if (block.wide) {
        map_for_each (cell, &scheme->full.by_id, struct cell)
            take_if_cells_are_shared(scheme, cell, wanted, &block, found);
        map_for_each (cell, &scheme->partial.by_id, struct cell)
            take_if_cells_are_shared(scheme, cell, wanted, &block, found);
    } else {
        take_by_coverage(scheme, version, &block, found);
        take_by_matching(scheme, version, &block, found);
        const struct cell *wide = map_get(&scheme->full.by_id, WIDE_CELL);
        if (wide)
            take_if_cells_are_shared(scheme, wide, wanted, &block, found);
    }
    for (uint32_t i = first; i < found->count; i++)
        found->items[i]->slot = false;
}

static struct matcher *create(const struct matcher_setup *setup)
{
    static const struct match_rules rules = {.search = search};
    struct cells lists = cells_over(grid_over(setup), sizeof(struct cell));
    struct grid_filtered *scheme = allocate(sizeof *scheme);
    *scheme = (struct grid_filtered){match_table_for(&scheme_grid_filtered, &rules, setup), lists, lists};
    return &scheme->table.matcher;
}

static void destroy(struct matcher *matcher)
{
    struct grid_filtered *scheme = grid_filtered_of(matcher);
    cells_free(&scheme->full);
    cells_free(&scheme->partial);
    match_table_free(&scheme->table);
    free(scheme);
}

static void insert(struct matcher *matcher, struct version *version)
{
    struct grid_filtered *scheme = grid_filtered_of(matcher);
    const struct grid *grid = &scheme->full.grid;
    struct cell_block block = grid_block(grid, version->box);
    version->slot = false;
    scheme->table.setup->counters->control_messages += reports_of_entry(grid, version);
    for (struct cell_walk walk = cell_walk(grid, &block); !walk.done; cell_step(&walk))
        cells_put(lists_for(scheme, &walk, version->box), &walk, version);
    matches_add(&scheme->table, version);
}

static void erase(struct matcher *matcher, struct version *version)
{
    struct grid_filtered *scheme = grid_filtered_of(matcher);
    const struct grid *grid = &scheme->full.grid;
    struct cell_block block = grid_block(grid, version->box);
    scheme->table.setup->counters->control_messages += reports_of_exit(grid, version);
    matches_remove(&scheme->table, version);
    for (struct cell_walk walk = cell_walk(grid, &block); !walk.done; cell_step(&walk)) {
        struct cells *lists = lists_for(scheme, &walk, version->box);
        cells_tidy(lists, cells_take(lists, &walk, version));
    }
}

const struct scheme scheme_grid_filtered = {.name = "grid-filtered",
                                            .relaxation = RELAXED_TO_FULL_COVERAGE,
                                            .create = create,
                                            .destroy = destroy,
                                            .insert = insert,
                                            .erase = erase,
                                            .propose = matches_propose};
