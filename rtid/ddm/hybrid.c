/* The hybrid scheme: a grid finds the candidates, and exact matching decides.
 *
 * Its cells are those of the synchronized DDM paper. Each has a distribution list that is versioned in time, whose
 * members are subscription regions, and the update versions that touch it, whose logs make up the cell's log. */
#include "rtid/base/map.h"
#include "rtid/ddm/grid.h"
#include "rtid/ddm/interest.h"

struct cell {
    struct distribution_list subscribers;
    version_vec publishers;
};

struct hybrid {
    struct matcher matcher;
    struct grid grid;
    struct map cells;
    version_vec all[ROLES]; /* what a wide version is proposed; each is at its `slot` */
};

static struct hybrid *hybrid_of(struct matcher *matcher)
{
    return container_of(matcher, struct hybrid, matcher);
}

static struct matcher *create(const struct matcher_setup *setup)
{
    struct hybrid *hybrid = allocate(sizeof *hybrid);
    *hybrid = (struct hybrid){.matcher = {&scheme_hybrid}, .grid = grid_over(setup)};
    return &hybrid->matcher;
}

static void destroy(struct matcher *matcher)
{
    struct hybrid *hybrid = hybrid_of(matcher);
    map_free(&hybrid->cells);
    for (int role = 0; role < ROLES; role++)
        vec_free(&hybrid->all[role]);
    free(hybrid);
}

static struct cell *open_cell(struct hybrid *hybrid, uint64_t id)
{
    struct cell *cell = map_get(&hybrid->cells, id);
    if (!cell) {
        cell = allocate_zeroed(1, sizeof *cell);
        map_put(&hybrid->cells, id, cell);
    }
    return cell;
}

static void close_cell(struct hybrid *hybrid, uint64_t id, struct cell *cell)
{
    if (cell->subscribers.records.count > 0 || cell->publishers.count > 0)
        return;
    map_remove(&hybrid->cells, id);
    vec_free(&cell->subscribers.records);
    vec_free(&cell->publishers);
    free(cell);
}

static void change_publisher(struct hybrid *hybrid, struct version *version, bool adding)
{
    struct cell_block block = grid_block(&hybrid->grid, version->box);
    for (struct cell_walk walk = cell_walk(&hybrid->grid, &block); !walk.done; cell_step(&walk)) {
        struct cell *cell = open_cell(hybrid, walk.id);
        if (adding)
            vec_push(&cell->publishers, version);
        else
            vec_remove(&cell->publishers, version);
        close_cell(hybrid, walk.id, cell);
    }
}

enum { AT_T1, AT_T, AT_T2, MOMENTS };

static void change_subscriber(struct hybrid *hybrid, const struct version *version, bool adding)
{
    const struct version *versions[MOMENTS] = {version->earlier, version, version->later};
    struct period times = {version->from, version->later ? version->later->from : NEVER};
    struct cell_block blocks[MOMENTS];
    for (int moment = AT_T1; moment < MOMENTS; moment++)
        if (versions[moment])
            blocks[moment] = grid_block(&hybrid->grid, versions[moment]->box);

    /* There is something to do only in a cell that is covered at just one of t1 and T. */
    for (int moment = versions[AT_T1] ? AT_T1 : AT_T; moment <= AT_T; moment++) {
        for (struct cell_walk walk = cell_walk(&hybrid->grid, &blocks[moment]); !walk.done; cell_step(&walk)) {
            struct coverage coverage = {.at_t1 = versions[AT_T1] && cell_is_in(&walk, &blocks[AT_T1]),
                                        .at_t = cell_is_in(&walk, &blocks[AT_T]),
                                        .at_t2 = versions[AT_T2] && cell_is_in(&walk, &blocks[AT_T2])};
            if (coverage.at_t1 == coverage.at_t)
                continue;
            struct cell *cell = open_cell(hybrid, walk.id);
            (adding ? interest_add_version : interest_drop_version)(&cell->subscribers, version->history, coverage,
                                                                    times);
            close_cell(hybrid, walk.id, cell);
        }
    }
}

static void change(struct hybrid *hybrid, struct version *version, bool adding)
{
    if (version->history->role == ROLE_UPDATE)
        change_publisher(hybrid, version, adding);
    else
        change_subscriber(hybrid, version, adding);
}

static void insert(struct matcher *matcher, struct version *version)
{
    version_vec *all = &hybrid_of(matcher)->all[version->history->role];
    version->slot = all->count;
    vec_push(all, version);
    change(hybrid_of(matcher), version, true);
}

static void erase(struct matcher *matcher, struct version *version)
{
    version_vec *all = &hybrid_of(matcher)->all[version->history->role];
    all->items[all->count - 1]->slot = version->slot;
    vec_remove_at(all, version->slot);
    change(hybrid_of(matcher), version, false);
}

static void propose_publishers(const struct cell *cell, const struct cell_walk *walk, version_vec *found)
{
    vec_for_each (publisher, &cell->publishers)
        if (walk->block->wide || cell_is_first_shared(walk, (*publisher)->box))
            vec_push(found, *publisher);
}

/* The paper's Update: the list's members at the time in question, each in the versions that cover this cell. */
static void propose_subscribers(const struct cell *cell, const struct cell_walk *walk, struct period during,
                                version_vec *found)
{
    const struct history *member;
    for (uint32_t cursor = 0; (member = distribution_list_next(&cell->subscribers, during, &cursor));) {
        struct version *version = history_at(member, later_of(during.from, member->born));
        for (; version && version->from < during.until; version = version->later) {
            struct cell_block block = grid_block(walk->grid, version->box);
            if (cell_is_in(walk, &block) && (block.wide || cell_is_first_shared(walk, version->box)))
                vec_push(found, version);
        }
    }
}

static void propose_from(const struct hybrid *hybrid, const struct cell_block *block, enum role wanted,
                         struct period during, version_vec *found)
{
    for (struct cell_walk walk = cell_walk(&hybrid->grid, block); !walk.done; cell_step(&walk)) {
        const struct cell *cell = map_get(&hybrid->cells, walk.id);
        if (cell && wanted == ROLE_UPDATE)
            propose_publishers(cell, &walk, found);
        else if (cell)
            propose_subscribers(cell, &walk, during, found);
    }
}

static void propose(struct matcher *matcher, const struct version *version, struct period during, version_vec *found)
{
    const struct hybrid *hybrid = hybrid_of(matcher);
    enum role wanted = opposite_role(version->history->role);
    struct cell_block block = grid_block(&hybrid->grid, version->box);
    if (block.wide) {
        vec_for_each (other, &hybrid->all[wanted])
            vec_push(found, *other);
        return;
    }
    propose_from(hybrid, &block, wanted, during, found);
    propose_from(hybrid, &(struct cell_block){.wide = true}, wanted, during, found);
}

const struct scheme scheme_hybrid = {
    .name = "hybrid", .create = create, .destroy = destroy, .insert = insert, .erase = erase, .propose = propose};
