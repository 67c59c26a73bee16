/* The exact test, which has the last word on whatever a scheme proposes. */
#include "rtid/ddm/grid.h"
#include "rtid/ddm/space.h"

/* Walks one region's dimensions in order. */
struct cursor {
    const handle_set *dimensions;
    const struct range *ranges;
    uint32_t at;
};

static uint32_t next_dimension(const struct cursor *cursor)
{
    return cursor->at < cursor->dimensions->count ? cursor->dimensions->items[cursor->at] : UINT32_MAX;
}

/* The region's own range or else the dimension's default; NULL if there is neither. */
static const struct range *take_range(struct cursor *cursor, uint32_t handle, const struct ddm_dimension *dimension)
{
    if (next_dimension(cursor) == handle)
        return &cursor->ranges[cursor->at++];
    return dimension->has_default ? &dimension->default_range : NULL;
}

/* Two regions along one dimension that either names. */
struct sides {
    const struct ddm_dimension *dimension;
    const struct range *a, *b;
};

static bool next_sides(const struct ddm *ddm, struct cursor *a, struct cursor *b, struct sides *sides)
{
    uint32_t handle = (uint32_t)earlier_of(next_dimension(a), next_dimension(b));
    if (handle == UINT32_MAX)
        return false;
    const struct ddm_dimension *dimension = &ddm->dimensions.items[handle - 1];
    *sides = (struct sides){dimension, take_range(a, handle, dimension), take_range(b, handle, dimension)};
    return true;
}

static bool overlap_exactly(const struct ddm *ddm, struct cursor a, struct cursor b)
{
    bool compared = false;
    for (struct sides sides; next_sides(ddm, &a, &b, &sides);) {
        if (!sides.a || !sides.b)
            continue;
        if (!ranges_overlap(*sides.a, *sides.b))
            return false;
        compared = true;
    }
    return compared;
}

/* Of three cells or more, the second is covered completely. */
static double best_coverage(struct grid_axis axis, struct range range, struct range cells)
{
    double first = axis_coverage(axis, range, cells.lower);
    double second = cells.upper - cells.lower > 1 ? axis_coverage(axis, range, cells.lower + 1) : 0;
    return first > second ? first : second;
}

/* Whether they share a cell of which one covers `threshold` percent. This goes by the two regions' own dimensions and
 * not by their space's grid, so the answer stays the same when other regions widen that space. */
static bool share_a_cell(const struct ddm *ddm, struct cursor a, struct cursor b, uint32_t threshold)
{
    bool compared = false;
    double covered_by_a = 1, covered_by_b = 1;
    for (struct sides sides; next_sides(ddm, &a, &b, &sides);) {
        struct grid_axis axis = grid_axis(&ddm->options, sides.dimension->upper_bound);
        struct range whole = {0, axis.upper_bound}, of_a = sides.a ? *sides.a : whole,
                     of_b = sides.b ? *sides.b : whole;
        struct range cells_of_a = axis_cells(axis, of_a), cells_of_b = axis_cells(axis, of_b);
        if (!ranges_overlap(cells_of_a, cells_of_b))
            return false;
        struct range shared = range_intersection(cells_of_a, cells_of_b);
        covered_by_a *= best_coverage(axis, of_a, shared);
        covered_by_b *= best_coverage(axis, of_b, shared);
        compared |= sides.a && sides.b;
    }
    return compared && (coverage_is_full(covered_by_a, threshold) || coverage_is_full(covered_by_b, threshold));
}

/* Whether both name the map's two dimensions, share a group there, and overlap along the rest. */
static bool share_a_group(const struct ddm *ddm, struct cursor a, struct cursor b)
{
    const uint32_t *mapped = ddm->layout.dimensions;
    struct range of_a[MAP_AXES], of_b[MAP_AXES];
    for (int axis = 0; axis < MAP_AXES; axis++) {
        if (!handle_set_has(a.dimensions, mapped[axis]) || !handle_set_has(b.dimensions, mapped[axis]))
            return false;
        of_a[axis] = a.ranges[handle_set_position(a.dimensions, mapped[axis])];
        of_b[axis] = b.ranges[handle_set_position(b.dimensions, mapped[axis])];
    }
    for (struct sides sides; next_sides(ddm, &a, &b, &sides);) {
        uint32_t handle = (uint32_t)(sides.dimension - ddm->dimensions.items) + 1;
        bool is_mapped = handle == mapped[EASTWARD] || handle == mapped[NORTHWARD];
        if (!is_mapped && sides.a && sides.b && !ranges_overlap(*sides.a, *sides.b))
            return false;
    }
    return boxes_share_a_group(&ddm->layout, of_a, of_b);
}

bool ddm_extent_overlaps(const struct ddm *ddm, const struct history *history, const struct range *ranges,
                         const struct version *other)
{
    const struct space *space = history->space;
    bool name_every_axis = space && space == other->history->space && history->dimensions.count == space->axes.count &&
                           other->box == other->ranges;
    struct cursor a = {&history->dimensions, ranges, 0}, b = {&other->history->dimensions, other->ranges, 0};
    if (name_every_axis ? boxes_overlap(ranges, other->ranges, space->axes.count) : overlap_exactly(ddm, a, b))
        return true;
    const struct ddm_options *options = &ddm->options;
    if (!options->relaxed || options->scheme->relaxation == NEVER_RELAXED)
        return false;
    if (options->scheme->relaxation == RELAXED_TO_SHARED_GROUP && ddm->layout.map)
        return share_a_group(ddm, a, b);
    return share_a_cell(ddm, a, b,
                        options->scheme->relaxation == RELAXED_TO_FULL_COVERAGE ? options->coverage_threshold : 0);
}

void ddm_overlaps(struct ddm *ddm, const struct version *version, struct period during, version_vec *found)
{
    const struct history *history = version->history;
    if (!history->space)
        return;
    uint32_t kept = found->count;
    struct matcher *matcher = history->space->matcher;
    matcher->scheme->propose(matcher, version, during, found);
    ddm->counters.comparisons += found->count - kept;
    for (uint32_t i = kept; i < found->count; i++) {
        struct version *other = found->items[i];
        bool plainly_overlaps = version->box == version->ranges && other->box == other->ranges &&
                                boxes_overlap(version->ranges, other->ranges, history->dimensions.count);
        if (!plainly_overlaps && !ddm_extent_overlaps(ddm, history, version->ranges, other))
            ddm->counters.irrelevant_candidates++;
        else if (history->role == ROLE_SUBSCRIPTION || !period_is_empty(period_intersection(other->period, during)))
            found->items[kept++] = other;
    }
    found->count = kept;
}
