/* The sort-based scheme (the thesis's section 3.5): endpoints are kept sorted along each axis, and each update region
 * has a group.
 *
 * Nothing is ever sorted again. An overlap can begin only where one endpoint passes another, so a version's matches
 * are among those of the version next to it in time, and the regions whose endpoints it has passed on the way. */
#include "rtid/ddm/endpoints.h"
#include "rtid/ddm/matches.h"

/* The versions of one role along one axis. */
struct projection {
    endpoint_list lowers, uppers;
    uint32_t longest; /* of any range that it has held since it was last empty */
};

struct sorted {
    struct match_table table;
    struct projection *projections[ROLES]; /* one for each axis */
};

struct search {
    const struct matcher_setup *setup;
    const struct projection *others;
    const struct range *box;
    version_vec *found;
};

static struct sorted *sorted_of(struct matcher *matcher)
{
    return container_of(matcher, struct sorted, table.matcher);
}

/* Where the lower endpoint of an overlapping range can lie. */
static struct range reach(const struct search *search, uint32_t axis)
{
    struct range range = search->box[axis];
    return (struct range){range.lower - (uint32_t)earlier_of(range.lower, search->others[axis].longest), range.upper};
}

static double share_of_axis(const struct search *search, uint32_t axis, uint32_t from, uint32_t to)
{
    return to > from ? (double)(to - from) / search->setup->upper_bounds[axis] : 0;
}

static double scan_length(const struct search *search, uint32_t axis)
{
    struct range range = reach(search, axis);
    return share_of_axis(search, axis, range.lower, range.upper);
}

static double sweep_length(const struct search *search, const struct range *old)
{
    double length = 0;
    for (uint32_t axis = 0; axis < search->setup->axis_count; axis++)
        length += share_of_axis(search, axis, old[axis].upper, search->box[axis].upper) +
                  share_of_axis(search, axis, search->box[axis].lower, old[axis].lower);
    return length;
}

static struct range range_of(const struct endpoint *endpoint)
{
    return endpoint->at < endpoint->other_end ? (struct range){endpoint->at, endpoint->other_end}
                                              : (struct range){endpoint->other_end, endpoint->at};
}

/* Matches the versions that have an endpoint in [first, last]. One that was apart from `old` along an earlier axis is
 * left to that axis. */
static void scan(const struct search *search, uint32_t axis, const endpoint_list *list, uint32_t first, uint32_t last,
                 const struct range *old)
{
    struct endpoint_cursor cursor = endpoints_from(list, first);
    uint64_t comparisons = 0;
    for (const struct endpoint *endpoint; (endpoint = endpoints_next(&cursor, last)); comparisons++) {
        if (!ranges_overlap(range_of(endpoint), search->box[axis]))
            continue;
        const struct range *other = endpoint->version->box;
        if (boxes_overlap(search->box, other, search->setup->axis_count) && (!old || boxes_overlap(old, other, axis)))
            vec_push(search->found, endpoint->version);
    }
    search->setup->counters->comparisons += comparisons;
}

static void sweep(const struct search *search, const struct range *old)
{
    for (uint32_t axis = 0; axis < search->setup->axis_count; axis++) {
        struct range now = search->box[axis];
        if (now.upper > old[axis].upper)
            scan(search, axis, &search->others[axis].lowers, old[axis].upper, now.upper - 1, old);
        if (now.lower < old[axis].lower)
            scan(search, axis, &search->others[axis].uppers, now.lower + 1, old[axis].lower, old);
    }
}

/* A new region, or one that has jumped far, is sought along the one axis where that takes the shortest scan. */
static void search_sorted(struct match_table *table, const struct version *version, version_vec *found)
{
    const struct sorted *scheme = sorted_of(&table->matcher);
    const struct search search = {table->setup, scheme->projections[opposite_role(version->history->role)],
                                  version->box, found};
    uint32_t best = 0;
    for (uint32_t axis = 1; axis < table->setup->axis_count; axis++)
        if (scan_length(&search, axis) < scan_length(&search, best))
            best = axis;

    const struct version *neighbour = version->earlier ? version->earlier : version->later;
    const version_vec *known = neighbour ? matches_of(neighbour) : NULL;
    if (!known || sweep_length(&search, neighbour->box) > scan_length(&search, best)) {
        struct range range = reach(&search, best);
        scan(&search, best, &search.others[best].lowers, range.lower, range.upper - 1, NULL);
        return;
    }
    uint32_t first = found->count;
    vec_for_each (other, known)
        vec_push(found, *other);
    keep_overlapping(table->setup, version, found, first);
    sweep(&search, neighbour->box);
}

static struct matcher *create(const struct matcher_setup *setup)
{
    static const struct match_rules rules = {.search = search_sorted};
    struct sorted *scheme = allocate(sizeof *scheme);
    scheme->table = match_table_for(&scheme_sort, &rules, setup);
    for (int role = 0; role < ROLES; role++)
        scheme->projections[role] = allocate_zeroed(setup->axis_count, sizeof(struct projection));
    return &scheme->table.matcher;
}

static void destroy(struct matcher *matcher)
{
    struct sorted *scheme = sorted_of(matcher);
    for (int role = 0; role < ROLES; role++)
        free(scheme->projections[role]);
    match_table_free(&scheme->table);
    free(scheme);
}

static void insert(struct matcher *matcher, struct version *version)
{
    struct sorted *scheme = sorted_of(matcher);
    for (uint32_t axis = 0; axis < scheme->table.setup->axis_count; axis++) {
        struct projection *projection = &scheme->projections[version->history->role][axis];
        struct range range = version->box[axis];
        endpoints_add(&projection->lowers, (struct endpoint){range.lower, range.upper, version});
        endpoints_add(&projection->uppers, (struct endpoint){range.upper, range.lower, version});
        projection->longest = (uint32_t)later_of(projection->longest, range.upper - range.lower);
    }
    scheme->table.setup->counters->control_messages++;
    matches_add(&scheme->table, version);
}

static void erase(struct matcher *matcher, struct version *version)
{
    struct sorted *scheme = sorted_of(matcher);
    matches_remove(&scheme->table, version);
    for (uint32_t axis = 0; axis < scheme->table.setup->axis_count; axis++) {
        struct projection *projection = &scheme->projections[version->history->role][axis];
        struct range range = version->box[axis];
        endpoints_remove(&projection->lowers, (struct endpoint){range.lower, range.upper, version});
        endpoints_remove(&projection->uppers, (struct endpoint){range.upper, range.lower, version});
        if (projection->lowers.count == 0)
            projection->longest = 0;
    }
}

const struct scheme scheme_sort = {
    .name = "sort", .create = create, .destroy = destroy, .insert = insert, .erase = erase, .propose = matches_propose};
