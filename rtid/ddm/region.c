/* The region-based scheme (the thesis's section 3.1): a coordinator compares each new extent with every extent of the
 * other role, and each update region has a group. */
#include <string.h>

#include "rtid/ddm/matches.h"
#include "rtid/ddm/roll.h"

struct database {
    version_vec versions;
    VEC(struct range) boxes; /* of those versions, end to end, so that the scan runs through memory in order */
};

struct exhaustive {
    struct match_table table;
    struct database databases[ROLES];
};

static struct exhaustive *exhaustive_of(struct matcher *matcher)
{
    return container_of(matcher, struct exhaustive, table.matcher);
}

static void search(struct match_table *table, const struct version *version, version_vec *found)
{
    const struct database *others = &exhaustive_of(&table->matcher)->databases[opposite_role(version->history->role)];
    uint32_t axis_count = table->setup->axis_count;
    for (uint32_t i = 0; i < others->versions.count; i++)
        if (boxes_overlap(version->box, &others->boxes.items[(size_t)i * axis_count], axis_count))
            vec_push(found, others->versions.items[i]);
    table->setup->counters->comparisons += others->versions.count;
}

static struct matcher *create(const struct matcher_setup *setup)
{
    static const struct match_rules rules = {.search = search};
    struct exhaustive *scheme = allocate(sizeof *scheme);
    *scheme = (struct exhaustive){.table = match_table_for(&scheme_region, &rules, setup)};
    return &scheme->table.matcher;
}

static void destroy(struct matcher *matcher)
{
    struct exhaustive *scheme = exhaustive_of(matcher);
    for (int role = 0; role < ROLES; role++) {
        vec_free(&scheme->databases[role].versions);
        vec_free(&scheme->databases[role].boxes);
    }
    match_table_free(&scheme->table);
    free(scheme);
}

static void insert(struct matcher *matcher, struct version *version)
{
    struct exhaustive *scheme = exhaustive_of(matcher);
    struct database *database = &scheme->databases[version->history->role];
    roll_add(&database->versions, version);
    for (uint32_t axis = 0; axis < scheme->table.setup->axis_count; axis++)
        vec_push(&database->boxes, version->box[axis]);
    scheme->table.setup->counters->control_messages++;
    matches_add(&scheme->table, version);
}

static void erase(struct matcher *matcher, struct version *version)
{
    struct exhaustive *scheme = exhaustive_of(matcher);
    struct database *database = &scheme->databases[version->history->role];
    uint32_t axis_count = scheme->table.setup->axis_count;
    matches_remove(&scheme->table, version);
    database->boxes.count -= axis_count;
    memmove(&database->boxes.items[(size_t)version->slot * axis_count], &database->boxes.items[database->boxes.count],
            axis_count * sizeof *version->box);
    roll_remove(&database->versions, version);
}

const struct scheme scheme_region = {.name = "region",
                                     .create = create,
                                     .destroy = destroy,
                                     .insert = insert,
                                     .erase = erase,
                                     .propose = matches_propose};
