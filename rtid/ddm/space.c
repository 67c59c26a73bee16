#include "rtid/ddm/space.h"

/* Along an axis that it does not name, a version is indexed as covering everything. */
static struct range *project(const struct space *space, struct version *version)
{
    const handle_set *named = &version->history->dimensions;
    if (named->count == space->axes.count)
        return version->ranges;
    struct range *box = allocate(space->axes.count * sizeof *box);
    for (uint32_t axis = 0, next = 0; axis < space->axes.count; axis++) {
        bool is_named = next < named->count && named->items[next] == space->axes.items[axis];
        box[axis] = is_named ? version->ranges[next++] : (struct range){0, space->upper_bounds[axis]};
    }
    return box;
}

void space_insert(struct version *version)
{
    struct space *space = version->history->space;
    if (!space)
        return;
    version->box = project(space, version);
    space->matcher->scheme->insert(space->matcher, version);
}

void space_erase(struct version *version)
{
    struct space *space = version->history->space;
    if (!space)
        return;
    space->matcher->scheme->erase(space->matcher, version);
    if (version->box != version->ranges)
        free(version->box);
    version->box = NULL;
}

/* Applies `step` from the first version to the last, hiding from each the neighbour that is not indexed. */
static void step_through(struct version *version, void (*step)(struct version *), bool hide_later)
{
    for (; version; version = version->later) {
        struct version **neighbour = hide_later ? &version->later : &version->earlier, *hidden = *neighbour;
        *neighbour = NULL;
        step(version);
        *neighbour = hidden;
    }
}

static void move_in(struct history *history, struct space *space)
{
    history->space = space;
    list_append(&space->histories, &history->in_space);
    step_through(history->first, space_insert, true);
    step_through(history->retired, space_insert, true);
}

void history_leave(struct history *history)
{
    step_through(history->first, space_erase, false);
    step_through(history->retired, space_erase, false);
    list_remove(&history->in_space);
    history->space = NULL;
}

static void space_destroy(struct space *space)
{
    space->matcher->scheme->destroy(space->matcher);
    vec_free(&space->axes);
    free(space->upper_bounds);
    free(space);
}

static void hand_over(struct ddm *ddm, const struct space *old, struct space *heir)
{
    vec_for_each (dimension, &ddm->dimensions)
        if (dimension->space == old)
            dimension->space = heir;
}

/* Gives `into` the dimensions, axes and histories of `old`. The histories are left waiting, not yet indexed. */
static void absorb(struct ddm *ddm, struct space *into, struct space *old, struct list *waiting)
{
    hand_over(ddm, old, into);
    handle_set_add_all(&into->axes, &old->axes);
    list_for_each (history, &old->histories, struct history, in_space) {
        history_leave(history);
        list_append(waiting, &history->in_space);
    }
    space_destroy(old);
}

/* A region is compared along the dimensions that it names, and along the others in its context that have a default. */
static bool ties(const struct ddm *ddm, const struct history *history, uint32_t dimension)
{
    return ddm->dimensions.items[dimension - 1].has_default || handle_set_has(&history->dimensions, dimension);
}

static bool fits(const struct ddm *ddm, const struct space *space, const struct history *history,
                 const handle_set *context)
{
    vec_for_each (dimension, &history->dimensions)
        if (!handle_set_has(&space->axes, *dimension))
            return false;
    vec_for_each (dimension, context)
        if (ddm->dimensions.items[*dimension - 1].space != space && ties(ddm, history, *dimension))
            return false;
    return true;
}

/* Builds the space that `history` needs, out of all that it touches. Each time, a space gains a dimension or an
 * axis, so this is rare. */
static struct space *widen(struct ddm *ddm, const struct history *history, const handle_set *context)
{
    struct space *space = allocate_zeroed(1, sizeof *space);
    struct list waiting;
    list_init(&waiting);
    list_init(&space->histories);
    handle_set_add_all(&space->axes, &history->dimensions);
    vec_for_each (handle, context) {
        struct ddm_dimension *dimension = &ddm->dimensions.items[*handle - 1];
        if (!ties(ddm, history, *handle))
            continue;
        if (dimension->space && dimension->space != space)
            absorb(ddm, space, dimension->space, &waiting);
        dimension->space = space;
    }
    space->upper_bounds = allocate(space->axes.count * sizeof *space->upper_bounds);
    for (uint32_t axis = 0; axis < space->axes.count; axis++)
        space->upper_bounds[axis] = ddm->dimensions.items[space->axes.items[axis] - 1].upper_bound;
    space->setup = (struct matcher_setup){space->axes.count, space->upper_bounds, &ddm->options,
                                          &ddm->counters,    &space->axes,        &ddm->layout};
    space->matcher = ddm->options.scheme->create(&space->setup);
    list_for_each (moved, &waiting, struct history, in_space) {
        list_remove(&moved->in_space);
        move_in(moved, space);
    }
    return space;
}

void history_enter(struct ddm *ddm, struct history *history, enum role role, const handle_set *context)
{
    history->role = role;
    if (history->dimensions.count == 0)
        return;
    struct space *space = ddm->dimensions.items[history->dimensions.items[0] - 1].space;
    if (!space || !fits(ddm, space, history, context))
        space = widen(ddm, history, context);
    if (!history->space)
        move_in(history, space);
}

const handle_set *ddm_axes_of(const struct ddm_dimension *dimension)
{
    return dimension->space ? &dimension->space->axes : NULL;
}

void ddm_free(struct ddm *ddm)
{
    vec_for_each (dimension, &ddm->dimensions) {
        struct space *space = dimension->space;
        if (space) {
            hand_over(ddm, space, NULL);
            space_destroy(space);
        }
    }
    vec_free(&ddm->dimensions);
    group_map_release(ddm->layout.map);
    ddm->layout.map = NULL;
}
