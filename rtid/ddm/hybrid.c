/* The hybrid scheme (the thesis's section 3.3): a grid finds the candidates, exact matching decides, and each update
 * region has a group.
 *
 * Its cells are those of the synchronized DDM paper. Each has a distribution list that is versioned in time, whose
 * members are subscription regions, and the update versions that touch it, whose logs make up the cell's log. */
#include "rtid/ddm/cells.h"
#include "rtid/ddm/interest.h"
#include "rtid/ddm/matches.h"
#include "rtid/ddm/roll.h"

struct hybrid {
    struct match_table table;
    struct cells publishers;
    struct map lists;          /* by cell */
    version_vec subscriptions; /* the candidates of a wide update version */
};

static struct hybrid *hybrid_of(struct matcher *matcher)
{
    return container_of(matcher, struct hybrid, table.matcher);
}

static struct distribution_list *open_list(struct hybrid *hybrid, uint64_t id)
{
    struct distribution_list *list = map_get(&hybrid->lists, id);
    if (!list) {
        list = allocate_zeroed(1, sizeof *list);
        map_put(&hybrid->lists, id, list);
    }
    return list;
}

static void close_list(struct hybrid *hybrid, uint64_t id, struct distribution_list *list)
{
    if (list->records.count > 0)
        return;
    map_remove(&hybrid->lists, id);
    vec_free(&list->records);
    free(list);
}

enum { AT_T1, AT_T, AT_T2, MOMENTS };

static void change_subscriber(struct hybrid *hybrid, const struct version *version, bool adding)
{
    /* The oldest version stands in for all time before it, so a new oldest takes that time from its successor. */
    const struct version *displaced = version->earlier ? version->earlier : version->later;
    const struct version *versions[MOMENTS] = {displaced, version, version->later};
    struct period times = {version->earlier ? version->from : 0, version->later ? version->later->from : NEVER};
    const struct grid *grid = &hybrid->publishers.grid;
    struct cell_block blocks[MOMENTS];
    for (int moment = AT_T1; moment < MOMENTS; moment++)
        if (versions[moment])
            blocks[moment] = grid_block(grid, versions[moment]->box);

    /* There is something to do only in a cell that is covered at just one of t1 and T. */
    for (int moment = versions[AT_T1] ? AT_T1 : AT_T; moment <= AT_T; moment++) {
        for (struct cell_walk walk = cell_walk(grid, &blocks[moment]); !walk.done; cell_step(&walk)) {
            struct coverage coverage = {.at_t1 = versions[AT_T1] && cell_is_in(&walk, &blocks[AT_T1]),
                                        .at_t = cell_is_in(&walk, &blocks[AT_T]),
                                        .at_t2 = versions[AT_T2] && cell_is_in(&walk, &blocks[AT_T2])};
            if (coverage.at_t1 == coverage.at_t)
                continue;
            struct distribution_list *list = open_list(hybrid, walk.id);
            (adding ? interest_add_version : interest_drop_version)(list, version->history, coverage, times);
            close_list(hybrid, walk.id, list);
        }
    }
}

/* The paper's Update: the list's members at the time in question, each in the versions that cover this cell. */
static void find_in_list(const struct distribution_list *list, const struct cell_walk *walk, struct period during,
                         version_vec *found)
{
    const struct history *member;
    for (uint32_t cursor = 0; (member = distribution_list_next(list, during, &cursor));) {
        struct version *version = history_at(member, later_of(during.from, member->born));
        for (; version && version->period.from < during.until; version = version->later) {
            struct cell_block block = grid_block(walk->grid, version->box);
            if (cell_is_in(walk, &block) && (block.wide || cell_is_first_shared(walk, &block)))
                vec_push(found, version);
        }
    }
}

static void find_in_block(const struct hybrid *hybrid, const struct cell_block *block, struct period during,
                          version_vec *found)
{
    for (struct cell_walk walk = cell_walk(&hybrid->publishers.grid, block); !walk.done; cell_step(&walk)) {
        const struct distribution_list *list = map_get(&hybrid->lists, walk.id);
        if (list)
            find_in_list(list, &walk, during, found);
    }
}

static void search_during(const struct hybrid *hybrid, const struct version *version, struct period during,
                          version_vec *found)
{
    uint32_t first = found->count;
    struct cell_block block = grid_block(&hybrid->publishers.grid, version->box);
    if (version->history->role == ROLE_SUBSCRIPTION) {
        cells_find(&hybrid->publishers, version, found);
    } else if (block.wide) {
        vec_for_each (subscription, &hybrid->subscriptions)
            vec_push(found, *subscription);
    } else {
        find_in_block(hybrid, &block, during, found);
        find_in_block(hybrid, &(struct cell_block){.wide = true}, during, found);
    }
    keep_overlapping(hybrid->table.setup, version, found, first);
}

static void search(struct match_table *table, const struct version *version, version_vec *found)
{
    search_during(hybrid_of(&table->matcher), version, ALWAYS, found);
}

static struct matcher *create(const struct matcher_setup *setup)
{
    static const struct match_rules rules = {.search = search};
    struct hybrid *hybrid = allocate(sizeof *hybrid);
    *hybrid = (struct hybrid){.table = match_table_for(&scheme_hybrid, &rules, setup),
                              .publishers = cells_over(grid_over(setup), sizeof(struct cell))};
    return &hybrid->table.matcher;
}

static void destroy(struct matcher *matcher)
{
    struct hybrid *hybrid = hybrid_of(matcher);
    cells_free(&hybrid->publishers);
    map_free(&hybrid->lists);
    vec_free(&hybrid->subscriptions);
    match_table_free(&hybrid->table);
    free(hybrid);
}

static void insert(struct matcher *matcher, struct version *version)
{
    struct hybrid *hybrid = hybrid_of(matcher);
    if (version->history->role == ROLE_UPDATE) {
        cells_add(&hybrid->publishers, version);
    } else {
        roll_add(&hybrid->subscriptions, version);
        change_subscriber(hybrid, version, true);
    }
    hybrid->table.setup->counters->control_messages++;
    matches_add(&hybrid->table, version);
}

static void erase(struct matcher *matcher, struct version *version)
{
    struct hybrid *hybrid = hybrid_of(matcher);
    matches_remove(&hybrid->table, version);
    if (version->history->role == ROLE_UPDATE) {
        cells_remove(&hybrid->publishers, version);
    } else {
        roll_remove(&hybrid->subscriptions, version);
        change_subscriber(hybrid, version, false);
    }
}

/* A group knows nothing of time, so what is sent for a given time goes by the distribution lists. */
static void propose(struct matcher *matcher, const struct version *version, struct period during, version_vec *found)
{
    if (version->history->role == ROLE_UPDATE && during.until != NEVER)
        search_during(hybrid_of(matcher), version, during, found);
    else
        matches_propose(matcher, version, during, found);
}

const struct scheme scheme_hybrid = {
    .name = "hybrid", .create = create, .destroy = destroy, .insert = insert, .erase = erase, .propose = propose};
