/* The groups scheme: a subscriber joins the groups of the map that its regions touch, and a sender need join nothing.
 * A space that the map does not lie on gets a group for each cell of the fixed grid. */
#include "rtid/ddm/grid.h"
#include "rtid/ddm/group.h"

/* Where a version is filed. A wide one is only in the extra group that follows the map's. */
struct filing {
    struct version *version;
    struct list in_role;
    uint64_t last_search; /* that found it */
    uint32_t count;
    struct ticket {
        struct filing *filing;
        uint32_t group, position;
    } tickets[];
};

struct mapped_group {
    struct group group;
    VEC(struct ticket *) tickets[ROLES];
};

struct mapped_groups {
    struct matcher matcher;
    const struct group_layout *layout;
    uint32_t axes[MAP_AXES]; /* the map's, among the space's */
    struct mapped_group *groups;
    uint32_t wide_group;
    struct list filings[ROLES];
    struct group_pool pool;
    uint64_t groups_counted, searches;
    group_numbers touched; /* kept for its capacity */
};

static struct mapped_groups *scheme_of(struct matcher *matcher)
{
    return container_of(matcher, struct mapped_groups, matcher);
}

static struct matcher *create(const struct matcher_setup *setup)
{
    const struct group_layout *layout = setup->layout;
    if (!layout->map || !handle_set_has(setup->axes, layout->dimensions[EASTWARD]) ||
        !handle_set_has(setup->axes, layout->dimensions[NORTHWARD]))
        return scheme_fixed_grid.create(setup);
    uint32_t count = layout->map->names.count;
    struct mapped_groups *scheme = allocate(sizeof *scheme);
    *scheme = (struct mapped_groups){.matcher = {&scheme_groups},
                                     .layout = layout,
                                     .groups = allocate_zeroed(count + 1, sizeof *scheme->groups),
                                     .wide_group = count,
                                     .pool = {.counters = setup->counters},
                                     .groups_counted = groups_declare(setup->counters, count)};
    for (int axis = 0; axis < MAP_AXES; axis++)
        scheme->axes[axis] = handle_set_position(setup->axes, layout->dimensions[axis]);
    for (int role = 0; role < ROLES; role++)
        list_init(&scheme->filings[role]);
    return &scheme->matcher;
}

static void destroy(struct matcher *matcher)
{
    struct mapped_groups *scheme = scheme_of(matcher);
    scheme->pool.counters->groups -= scheme->groups_counted;
    for (struct mapped_group *group = scheme->groups; group <= &scheme->groups[scheme->wide_group]; group++) {
        vec_free(&group->group.members);
        for (int role = 0; role < ROLES; role++)
            vec_free(&group->tickets[role]);
    }
    vec_free(&scheme->touched);
    free(scheme->groups);
    free(scheme);
}

static void find_groups(struct mapped_groups *scheme, const struct version *version)
{
    struct range box[MAP_AXES];
    bool whole = true;
    for (int axis = 0; axis < MAP_AXES; axis++) {
        box[axis] = version->box[scheme->axes[axis]];
        whole &= box[axis].upper - box[axis].lower == scheme->layout->upper_bounds[axis];
    }
    if (!whole)
        groups_of_box(scheme->layout, box, &scheme->touched);
    if (whole || scheme->touched.count > GRID_MOST_CELLS) {
        scheme->touched.count = 0;
        vec_push(&scheme->touched, scheme->wide_group);
    }
}

static void insert(struct matcher *matcher, struct version *version)
{
    struct mapped_groups *scheme = scheme_of(matcher);
    enum role role = version->history->role;
    find_groups(scheme, version);
    struct filing *filing = allocate(sizeof *filing + scheme->touched.count * sizeof *filing->tickets);
    *filing = (struct filing){.version = version, .count = scheme->touched.count};
    list_append(&scheme->filings[role], &filing->in_role);
    version->state = filing;
    for (uint32_t i = 0; i < filing->count; i++) {
        struct mapped_group *group = &scheme->groups[scheme->touched.items[i]];
        filing->tickets[i] = (struct ticket){filing, scheme->touched.items[i], group->tickets[role].count};
        vec_push(&group->tickets[role], &filing->tickets[i]);
        if (role == ROLE_SUBSCRIPTION)
            group_join(&scheme->pool, &group->group, version->history->owner);
    }
}

static void erase(struct matcher *matcher, struct version *version)
{
    struct mapped_groups *scheme = scheme_of(matcher);
    enum role role = version->history->role;
    struct filing *filing = version->state;
    for (const struct ticket *ticket = filing->tickets; ticket < filing->tickets + filing->count; ticket++) {
        struct mapped_group *group = &scheme->groups[ticket->group];
        group->tickets[role].items[group->tickets[role].count - 1]->position = ticket->position;
        vec_remove_at(&group->tickets[role], ticket->position);
        if (role == ROLE_SUBSCRIPTION)
            group_leave(&scheme->pool, &group->group, version->history->owner);
    }
    list_remove(&filing->in_role);
    free(filing);
    version->state = NULL;
}

static void find_in(struct mapped_groups *scheme, uint32_t group, enum role wanted, version_vec *found)
{
    vec_for_each (ticket, &scheme->groups[group].tickets[wanted]) {
        struct filing *filing = (*ticket)->filing;
        if (filing->last_search != scheme->searches)
            vec_push(found, filing->version);
        filing->last_search = scheme->searches;
    }
}

static void propose(struct matcher *matcher, const struct version *version, struct period during, version_vec *found)
{
    (void)during;
    struct mapped_groups *scheme = scheme_of(matcher);
    enum role wanted = opposite_role(version->history->role);
    const struct filing *filing = version->state;
    if (filing->tickets[0].group == scheme->wide_group) {
        list_for_each (other, &scheme->filings[wanted], struct filing, in_role)
            vec_push(found, other->version);
        return;
    }
    scheme->searches++;
    for (uint32_t i = 0; i < filing->count; i++)
        find_in(scheme, filing->tickets[i].group, wanted, found);
    find_in(scheme, scheme->wide_group, wanted, found);
}

const struct scheme scheme_groups = {.name = "groups",
                                     .relaxation = RELAXED_TO_SHARED_GROUP,
                                     .create = create,
                                     .destroy = destroy,
                                     .insert = insert,
                                     .erase = erase,
                                     .propose = propose};
