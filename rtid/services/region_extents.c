/* Clause 9, first half: making, shaping and deleting regions. */
#include <string.h>

#include "proto/layouts.h"
#include "rtid/services/arguments.h"
#include "rtid/services/room.h"

static bool is_set(struct range range)
{
    return range.upper != 0;
}

static bool create_region(struct call *call)
{
    handle_set dimensions = read_handles(call, ((const Hla__Handles *)call->arguments)->set);
    vec_for_each (dimension, &dimensions)
        if (!read_dimension(call, BOXED_HANDLE(*dimension)))
            return false;
    return check_room_for_region(call) && reply_handle(call, region_create(call->federate, &dimensions)->handle);
}

static bool delete_region(struct call *call)
{
    struct region *region = read_own_region(call, ((const Hla__Handle *)call->arguments)->handle);
    if (!region)
        return false;
    if (region_is_in_use(region))
        return refuse(call, E_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, "%s region %u first",
                      region->uses.count > 0 ? "unsubscribe with" : "unassociate", region->handle);
    region_delete(region);
    return true;
}

static bool get_dimensions(struct call *call)
{
    const struct region *region = read_any_region(call, ((const Hla__Handle *)call->arguments)->handle);
    return region && reply_handles(call, region_dimensions(region));
}

/* Finds where among the region's dimensions this one is. */
static bool read_axis(struct call *call, const struct region *region, byte_span boxed, uint32_t *axis)
{
    uint32_t handle = unbox_handle(boxed);
    const handle_set *dimensions = region_dimensions(region);
    *axis = handle_set_position(dimensions, handle);
    if (*axis < dimensions->count && dimensions->items[*axis] == handle)
        return true;
    const struct fom_dimension *dimension = fom_dimension(call->federation->fom, handle);
    return refuse(call, E_REGION_DOES_NOT_CONTAIN_SPECIFIED_DIMENSION, "region %u was not created with dimension %s",
                  region->handle, dimension ? dimension->name : "(not a dimension's handle)");
}

static const struct fom_dimension *dimension_on(const struct region *region, uint32_t axis)
{
    return fom_dimension(region->federation->fom, region_dimensions(region)->items[axis]);
}

/* Stores the range at its place in `ranges`. */
static bool read_range(struct call *call, const struct region *region, byte_span dimension, struct range range,
                       struct range *ranges)
{
    uint32_t axis;
    if (!read_axis(call, region, dimension, &axis))
        return false;
    const struct fom_dimension *declared = dimension_on(region, axis);
    if (range.lower >= range.upper || range.upper > declared->upper_bound)
        return refuse(call, E_INVALID_RANGE_BOUND, "[%u, %u) is not a range of %s, which needs lower < upper <= %u",
                      range.lower, range.upper, declared->name, declared->upper_bound);
    ranges[axis] = range;
    return true;
}

static bool set_range(struct call *call)
{
    const Hla__SetRange *arguments = call->arguments;
    struct region *region = read_own_region(call, arguments->region);
    if (!region)
        return false;
    if (!region->uncommitted)
        region->uncommitted = allocate_zeroed(region_dimensions(region)->count, sizeof *region->uncommitted);
    struct range range =
        arguments->range ? (struct range){arguments->range->lower, arguments->range->upper} : (struct range){0};
    return read_range(call, region, arguments->dimension, range, region->uncommitted);
}

static bool get_range(struct call *call)
{
    const Hla__Member *arguments = call->arguments;
    const struct region *region = read_any_region(call, arguments->subject);
    uint32_t axis;
    if (!region || !read_axis(call, region, arguments->member, &axis))
        return false;
    const struct version *current = history_at(region_history(region), clock_position(&region->owner->clock));
    struct range range = current ? current->ranges[axis] : (struct range){0};
    if (region->owner == call->federate && region->uncommitted && is_set(region->uncommitted[axis]))
        range = region->uncommitted[axis];
    if (!is_set(range))
        return refuse(call, E_INVALID_REGION, "region %u has no range of %s yet", region->handle,
                      dimension_on(region, axis)->name);
    Hla__Range bounds = HLA__RANGE__INIT;
    bounds.lower = range.lower;
    bounds.upper = range.upper;
    Hla__RangeResult result = HLA__RANGE_RESULT__INIT;
    result.range = &bounds;
    return reply(call, &result.base);
}

static struct range *unset_ranges(const struct call *call, const struct region *region)
{
    size_t count = region_dimensions(region)->count;
    return memset(call_alloc(call, count, sizeof(struct range)), 0, count * sizeof(struct range));
}

/* Takes the ranges that a change leaves out from the version that it follows, and checks that it may be made. */
static bool complete_change(struct call *call, const struct region *region, logical_time time, struct range *ranges)
{
    const struct clock *clock = &call->federate->clock;
    for (uint32_t axis = 0; axis < region_dimensions(region)->count; axis++) {
        if (is_set(ranges[axis]))
            continue;
        const struct version *base = history_at(region_history(region), time == NEVER ? clock_position(clock) : time);
        if (!base)
            return refuse(call, E_INVALID_REGION, "region %u needs a range of %s before it can be committed",
                          region->handle, dimension_on(region, axis)->name);
        ranges[axis] = base->ranges[axis];
    }
    if (region->uses.count == 0)
        return true;
    return time == NEVER ? check_subscription_bound(call, clock->frontier, E_RTI_INTERNAL_ERROR)
                         : check_subscription_bound(call, closed_at(time), E_INVALID_LOGICAL_TIME);
}

/* Only the past of update regions is kept for others. */
static bool check_room_for_versions(struct call *call, const struct region_change *changes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (changes[i].region->used_for_updates && clock_position(&call->federate->clock) > 0)
            return check_room_to_queue(call, NULL, true);
    return true;
}

static bool commit(struct call *call)
{
    handle_set handles = read_handles(call, ((const Hla__Handles *)call->arguments)->set);
    struct region_change *changes = call_alloc(call, handles.count, sizeof *changes);
    for (uint32_t i = 0; i < handles.count; i++) {
        struct region *region = read_own_region(call, BOXED_HANDLE(handles.items[i]));
        if (!region)
            return false;
        struct range *ranges = unset_ranges(call, region);
        if (region->uncommitted)
            memcpy(ranges, region->uncommitted, region_dimensions(region)->count * sizeof *ranges);
        if (!complete_change(call, region, NEVER, ranges))
            return false;
        changes[i] = (struct region_change){region, ranges};
    }
    if (!check_room_for_versions(call, changes, handles.count))
        return false;
    for (uint32_t i = 0; i < handles.count; i++) {
        free(changes[i].region->uncommitted);
        changes[i].region->uncommitted = NULL;
    }
    regions_change(call->federate, changes, handles.count, NEVER);
    return true;
}

static bool read_change_time(struct call *call, byte_span boxed, logical_time *time)
{
    const struct clock *clock = &call->federate->clock;
    *time = NEVER;
    if (boxed.len == 0)
        return true;
    return read_time(call, boxed, time) &&
           (*time > clock->requested ||
            refuse(call, E_INVALID_LOGICAL_TIME,
                   "a region can only change after %s, the time that \"%s\" %s; not at %s",
                   TIME_TEXT(call, clock->requested), call->federate->name,
                   clock->advance == NOT_ADVANCING ? "is at" : "has asked for", TIME_TEXT(call, *time)));
}

/* Finds the content of a message's field `single`, and counts its fields numbered `repeated`. */
static bool survey(struct call *call, byte_span message, uint32_t single, byte_span *content, uint32_t repeated,
                   size_t *count)
{
    *content = (byte_span){0};
    *count = 0;
    for (struct field field; message.len > 0; *count += field.number == repeated) {
        if (!any_field_take(&message, &field))
            return reject_as_malformed(call);
        if (field.number == single)
            *content = field.content;
    }
    return true;
}

/* For a message that has been surveyed. */
static byte_span take_next(byte_span *rest, uint32_t repeated)
{
    struct field field = {0};
    while (any_field_take(rest, &field) && field.number != repeated)
        continue;
    return field.content;
}

static bool read_dimension_range(struct call *call, const struct region *region, byte_span encoded,
                                 struct range *ranges)
{
    byte_span dimension = {0}, bounds = {0};
    struct range range = {0};
    struct field field;
    while (encoded.len > 0) {
        if (!any_field_take(&encoded, &field))
            return reject_as_malformed(call);
        dimension = field.number == DIMENSION_RANGE_DIMENSION ? field.content : dimension;
        bounds = field.number == DIMENSION_RANGE_RANGE ? field.content : bounds;
    }
    while (bounds.len > 0) {
        if (!any_field_take(&bounds, &field))
            return reject_as_malformed(call);
        range.lower = field.number == RANGE_LOWER ? field.value : range.lower;
        range.upper = field.number == RANGE_UPPER ? field.value : range.upper;
    }
    return read_range(call, region, dimension, range, ranges);
}

static bool read_change(struct call *call, byte_span encoded, logical_time time, struct region_change *change)
{
    byte_span handle;
    size_t count;
    if (!survey(call, encoded, REGION_CHANGE_REGION, &handle, REGION_CHANGE_RANGE, &count))
        return false;
    struct region *region = read_own_region(call, handle);
    if (!region)
        return false;
    struct range *ranges = unset_ranges(call, region);
    *change = (struct region_change){region, ranges};
    for (size_t i = 0; i < count; i++)
        if (!read_dimension_range(call, region, take_next(&encoded, REGION_CHANGE_RANGE), ranges))
            return false;
    return complete_change(call, region, time, ranges);
}

static bool modify_regions(struct call *call)
{
    byte_span rest = call->encoded, boxed_time;
    size_t count;
    logical_time time;
    if (!survey(call, rest, MODIFY_REGIONS_TIME, &boxed_time, MODIFY_REGIONS_CHANGE, &count) ||
        !read_change_time(call, boxed_time, &time))
        return false;
    struct region_change *changes = call_alloc(call, count, sizeof *changes);
    for (size_t i = 0; i < count; i++)
        if (!read_change(call, take_next(&rest, MODIFY_REGIONS_CHANGE), time, &changes[i]))
            return false;
    if (!check_room_for_versions(call, changes, count))
        return false;
    regions_change(call->federate, changes, count, time);
    return true;
}

const struct service region_services[] = {
    {CALL_CREATE_REGION, JOINED, create_region},
    {CALL_DELETE_REGION, JOINED, delete_region},
    {CALL_GET_DIMENSION_HANDLE_SET, JOINED, get_dimensions},
    {CALL_GET_RANGE_BOUNDS, JOINED, get_range},
    {CALL_SET_RANGE_BOUNDS, JOINED, set_range},
    {CALL_COMMIT_REGION_MODIFICATIONS, JOINED, commit},
    {0},
};

const struct service region_change_services[] = {
    {CALL_MODIFY_REGIONS, JOINED, modify_regions},
    {0},
};
