/* The default scheme: grids that fit themselves to the regions.
 *
 * Regions are sorted by size and shape onto shelves (shelf.h), so one that covers the whole space is a single entry on
 * a shelf with a single cell. The smallest cell is shaped like a typical region, and sized so that it holds a few:
 * a search then costs in proportion to what it finds. That cell is chosen again when the number of regions has
 * changed a lot, or when searches have wasted several times the work of rebuilding. */
#include <string.h>

#include "rtid/ddm/shelf.h"

enum {
    SHAPE_STEP_BITS = 2, /* along an axis, one shelf's cells are four times the next one's */
    MOST_SHAPES = 24,    /* beyond that many shelves, a new one is equally coarse along every axis */
    COORDINATE_BITS = 32,
    FEW_VERSIONS = 32,
    CROWDING_ALLOWED = 5,  /* how many more may share a cell than would share the smallest possible one */
    BLOCKS_PER_SEARCH = 4, /* what a search of one shelf may read, and as much again for each find */
    WASTE_PER_VERSION = 32,
};

struct automatic {
    struct matcher matcher;
    struct ddm_counters *counters;
    uint32_t axis_count;
    struct cell_shape whole_space, smallest;
    VEC(struct shelf *) shelves[ROLES];
    uint32_t count, count_when_fitted;
    int64_t waste; /* since it was fitted */
};

static struct automatic *automatic_of(struct matcher *matcher)
{
    return container_of(matcher, struct automatic, matcher);
}

/* Of the shortest cell that is at least this long. */
static int bits_to_hold(uint32_t length)
{
    return length <= 1 ? 0 : COORDINATE_BITS - __builtin_clz(length - 1);
}

static uint8_t within_space(const struct automatic *scheme, uint32_t axis, int bits)
{
    return (uint8_t)(bits < 0 ? 0 : bits < scheme->whole_space.bits[axis] ? bits : scheme->whole_space.bits[axis]);
}

static struct cell_shape scaled(const struct automatic *scheme, struct cell_shape shape, int bits)
{
    for (uint32_t axis = 0; axis < scheme->axis_count; axis++)
        shape.bits[axis] = within_space(scheme, axis, shape.bits[axis] + bits);
    return shape;
}

static struct shelf *find_shelf(const struct automatic *scheme, enum role role, struct cell_shape shape)
{
    vec_for_each (shelf, &scheme->shelves[role])
        if (memcmp(&(*shelf)->shape, &shape, sizeof shape) == 0)
            return *shelf;
    return NULL;
}

static void shelve(struct automatic *scheme, struct version *version)
{
    enum role role = version->history->role;
    struct cell_shape shape = scheme->smallest;
    int most_added = 0;
    for (uint32_t axis = 0; axis < scheme->axis_count; axis++) {
        int lacking = bits_to_hold(version->box[axis].upper - version->box[axis].lower) - 1 - shape.bits[axis];
        int added = lacking > 0 ? (lacking + SHAPE_STEP_BITS - 1) / SHAPE_STEP_BITS * SHAPE_STEP_BITS : 0;
        shape.bits[axis] = within_space(scheme, axis, shape.bits[axis] + added);
        most_added = added > most_added ? added : most_added;
    }
    struct shelf *shelf = find_shelf(scheme, role, shape);
    if (!shelf && scheme->shelves[role].count >= MOST_SHAPES) {
        shape = scaled(scheme, scheme->smallest, most_added);
        shelf = find_shelf(scheme, role, shape);
    }
    if (!shelf) {
        shelf = shelf_create(scheme->axis_count, shape);
        vec_push(&scheme->shelves[role], shelf);
    }
    version->state = shelf;
    shelf_add(shelf, version);
}

static int median_bits(const version_vec *versions, enum role role, uint32_t axis)
{
    uint32_t histogram[COORDINATE_BITS + 1] = {0}, total = 0;
    vec_for_each (version, versions) {
        if ((*version)->history->role == role) {
            histogram[bits_to_hold((*version)->box[axis].upper - (*version)->box[axis].lower)]++;
            total++;
        }
    }
    int bits = 0;
    for (uint32_t below = histogram[0]; below * 2 < total; below += histogram[bits])
        bits++;
    return bits;
}

/* Searches pair the two roles, so the larger of them sets the proportions. */
static struct cell_shape typical_shape(const struct automatic *scheme, const version_vec *versions)
{
    struct cell_shape shape = {0};
    for (uint32_t axis = 0; axis < scheme->axis_count; axis++) {
        int updates = median_bits(versions, ROLE_UPDATE, axis);
        int subscriptions = median_bits(versions, ROLE_SUBSCRIPTION, axis);
        shape.bits[axis] = (uint8_t)(updates > subscriptions ? updates : subscriptions);
    }
    return shape;
}

/* How many others a version would find in its cell, on average. Clusters weigh in by their size. */
static double crowding(const struct automatic *scheme, const version_vec *versions, struct cell_shape shape)
{
    size_t size = (size_t)1 << bits_to_hold(versions->count * 2);
    uint32_t *occupants = allocate_zeroed(size, sizeof *occupants);
    uint64_t pairs = 0;
    vec_for_each (version, versions)
        pairs += occupants[cell_key_of(&shape, scheme->axis_count, (*version)->box) & (size - 1)]++;
    free(occupants);
    return 2.0 * (double)pairs / versions->count;
}

static struct cell_shape best_cell(const struct automatic *scheme, const version_vec *versions)
{
    struct cell_shape typical = typical_shape(scheme, versions);
    double unavoidable = crowding(scheme, versions, (struct cell_shape){0});
    int fits = -COORDINATE_BITS, too_coarse = COORDINATE_BITS;
    while (too_coarse - fits > 1) {
        int middle = (fits + too_coarse) / 2;
        if (crowding(scheme, versions, scaled(scheme, typical, middle)) <= 2 * unavoidable + CROWDING_ALLOWED)
            fits = middle;
        else
            too_coarse = middle;
    }
    return scaled(scheme, typical, fits);
}

static void clear_shelves(struct automatic *scheme, version_vec *taken)
{
    for (int role = 0; role < ROLES; role++) {
        vec_for_each (shelf, &scheme->shelves[role]) {
            shelf_list(*shelf, taken);
            shelf_destroy(*shelf);
        }
        vec_free(&scheme->shelves[role]);
    }
}

static void refit(struct automatic *scheme)
{
    version_vec versions = {0};
    clear_shelves(scheme, &versions);
    scheme->smallest = versions.count > FEW_VERSIONS ? best_cell(scheme, &versions) : scheme->whole_space;
    vec_for_each (version, &versions)
        shelve(scheme, *version);
    vec_free(&versions);
    scheme->count_when_fitted = scheme->count;
    scheme->waste = 0;
}

static struct matcher *create(const struct matcher_setup *setup)
{
    struct automatic *scheme = allocate(sizeof *scheme);
    *scheme = (struct automatic){.matcher = {&scheme_auto},
                                 .counters = setup->counters,
                                 .axis_count = setup->axis_count < SHELF_AXES ? setup->axis_count : SHELF_AXES};
    for (uint32_t axis = 0; axis < scheme->axis_count; axis++)
        scheme->whole_space.bits[axis] = (uint8_t)bits_to_hold(setup->upper_bounds[axis]);
    scheme->smallest = scheme->whole_space;
    return &scheme->matcher;
}

static void destroy(struct matcher *matcher)
{
    version_vec none = {0};
    clear_shelves(automatic_of(matcher), &none);
    vec_free(&none);
    free(automatic_of(matcher));
}

static void insert(struct matcher *matcher, struct version *version)
{
    automatic_of(matcher)->count++;
    automatic_of(matcher)->counters->control_messages++;
    shelve(automatic_of(matcher), version);
}

static void erase(struct matcher *matcher, struct version *version)
{
    automatic_of(matcher)->count--;
    shelf_remove(version->state, version);
}

/* The count doubles and halves with every step as versions come and go, which must not cause a rebuild. */
static bool is_out_of_shape(const struct automatic *scheme)
{
    uint64_t now = scheme->count + FEW_VERSIONS, then = scheme->count_when_fitted + FEW_VERSIONS;
    return now > 3 * then || 8 * now < then || scheme->waste > (int64_t)(WASTE_PER_VERSION * now);
}

static void propose(struct matcher *matcher, const struct version *version, struct period during, version_vec *found)
{
    (void)during;
    struct automatic *scheme = automatic_of(matcher);
    if (is_out_of_shape(scheme))
        refit(scheme);
    struct search_cost cost = {0};
    uint32_t found_before = found->count;
    int64_t allowed = 0;
    vec_for_each (shelf, &scheme->shelves[opposite_role(version->history->role)]) {
        if ((*shelf)->count > 0)
            shelf_search(*shelf, version->box, found, &cost);
        allowed += BLOCKS_PER_SEARCH;
    }
    allowed += (int64_t)(found->count - found_before) * BLOCKS_PER_SEARCH;
    int64_t waste = scheme->waste + (int64_t)cost.blocks - allowed;
    scheme->waste = waste > 0 ? waste : 0;
    scheme->counters->comparisons += cost.boxes;
}

const struct scheme scheme_auto = {
    .name = "auto", .create = create, .destroy = destroy, .insert = insert, .erase = erase, .propose = propose};
