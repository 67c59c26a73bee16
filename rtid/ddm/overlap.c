/* The exact test, which has the last word on whatever a scheme proposes. */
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

bool ddm_extent_overlaps(const struct ddm *ddm, const struct history *history, const struct range *ranges,
                         const struct version *other)
{
    const struct space *space = history->space;
    if (space && space == other->history->space && history->dimensions.count == space->axes.count &&
        other->box == other->ranges)
        return boxes_overlap(ranges, other->ranges, space->axes.count);

    struct cursor a = {&history->dimensions, ranges, 0}, b = {&other->history->dimensions, other->ranges, 0};
    bool compared = false;
    for (uint32_t handle; (handle = (uint32_t)earlier_of(next_dimension(&a), next_dimension(&b))) != UINT32_MAX;) {
        const struct ddm_dimension *dimension = &ddm->dimensions.items[handle - 1];
        const struct range *of_a = take_range(&a, handle, dimension), *of_b = take_range(&b, handle, dimension);
        if (!of_a || !of_b)
            continue;
        if (!ranges_overlap(*of_a, *of_b))
            return false;
        compared = true;
    }
    return compared;
}

void ddm_overlaps(struct ddm *ddm, const struct version *version, struct period during, version_vec *found)
{
    const struct history *history = version->history;
    if (!history->space)
        return;
    uint32_t kept = found->count;
    ddm->options.scheme->propose(history->space->matcher, version, during, found);
    ddm->counters.comparisons += found->count - kept;
    for (uint32_t i = kept; i < found->count; i++) {
        struct version *other = found->items[i];
        if (!ddm_extent_overlaps(ddm, history, version->ranges, other))
            ddm->counters.irrelevant_candidates++;
        else if (history->role == ROLE_SUBSCRIPTION ||
                 !period_is_empty(period_intersection(version_period(other), during)))
            found->items[kept++] = other;
    }
    found->count = kept;
}
