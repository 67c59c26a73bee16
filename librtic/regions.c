#include "librtic/filtering.h"
#include "librtic/logical_time.h"
#include "librtic/path.h"
#include "librtic/settling.h"
#include "proto/layouts.h"

rtic_status rtic_create_region(rtic_connection *connection, const rtic_dimension *dimensions, size_t dimension_count,
                               rtic_region *region)
{
    struct call call = call_begin(connection, CALL_CREATE_REGION);
    Hla__Handles arguments = HLA__HANDLES__INIT;
    arguments.set = call_handles(&call, dimensions, dimension_count, "dimensions");
    return call_finish_for_handle(&call, &arguments.base, region);
}

rtic_status rtic_delete_region(rtic_connection *connection, rtic_region region)
{
    return call_with_handle(connection, CALL_DELETE_REGION, region.id);
}

static size_t bounds_size(rtic_range range)
{
    return number_field_size(RANGE_LOWER, range.lower) + number_field_size(RANGE_UPPER, range.upper);
}

static size_t range_size(rtic_range range)
{
    return field_size(DIMENSION_RANGE_DIMENSION, BOXED_HANDLE_SIZE) +
           field_size(DIMENSION_RANGE_RANGE, bounds_size(range));
}

static size_t change_size(const rtic_region_change *change)
{
    size_t size = field_size(REGION_CHANGE_REGION, BOXED_HANDLE_SIZE);
    for (size_t i = 0; i < change->range_count; i++)
        size += field_size(REGION_CHANGE_RANGE, range_size(change->ranges[i]));
    return size;
}

static uint8_t *write_change(uint8_t *at, const rtic_region_change *change)
{
    at = write_handle_field(field_begin(at, MODIFY_REGIONS_CHANGE, change_size(change)), REGION_CHANGE_REGION,
                            change->region.id);
    for (size_t i = 0; i < change->range_count; i++) {
        rtic_range range = change->ranges[i];
        at = write_handle_field(field_begin(at, REGION_CHANGE_RANGE, range_size(range)), DIMENSION_RANGE_DIMENSION,
                                range.dimension.id);
        at = write_number_field(field_begin(at, DIMENSION_RANGE_RANGE, bounds_size(range)), RANGE_LOWER, range.lower);
        at = write_number_field(at, RANGE_UPPER, range.upper);
    }
    return at;
}

/* Every region may move in every step, so this is written straight into the output. */
rtic_status rtic_modify_regions(rtic_connection *connection, const rtic_region_change *changes, size_t change_count,
                                rtic_time time)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_MODIFY_REGIONS);
    bool timed = time.type != RTIC_NO_TIME;
    rtic_time from = timed ? call_future_time(&call, time) : time;
    uint64_t size = timed ? field_size(MODIFY_REGIONS_TIME, BOXED_U64_SIZE) : 0;
    if (!call_require_array(&call, changes, change_count, "changes"))
        return call.status;
    for (size_t i = 0; i < change_count; i++) {
        if (!call_require_array(&call, changes[i].ranges, changes[i].range_count, "ranges"))
            return call.status;
        size += field_size(MODIFY_REGIONS_CHANGE, change_size(&changes[i]));
    }
    uint8_t *at = call_write_one_way(&call, size);
    if (!at)
        return call.status;
    if (connection->session.path) /* later sends are meant for the new extents */
        path_raise_barrier(&connection->session);
    for (size_t i = 0; i < change_count; i++)
        at = write_change(at, &changes[i]);
    if (timed)
        write_time_field(at, MODIFY_REGIONS_TIME, from);
    if (filtering_is_active(&call))
        filtering_doubt_regions(&call, changes, change_count);
    return call_send(&call);
}

rtic_status rtic_set_range_bounds(rtic_connection *connection, rtic_region region, rtic_range range)
{
    struct call call = call_begin(connection, CALL_SET_RANGE_BOUNDS);
    Hla__Range bounds = HLA__RANGE__INIT;
    bounds.lower = range.lower;
    bounds.upper = range.upper;
    Hla__SetRange arguments = HLA__SET_RANGE__INIT;
    arguments.region = BOXED_HANDLE(region.id);
    arguments.dimension = BOXED_HANDLE(range.dimension.id);
    arguments.range = &bounds;
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_commit_region_modifications(rtic_connection *connection, const rtic_region *regions,
                                             size_t region_count)
{
    struct call call = call_begin(connection, CALL_COMMIT_REGION_MODIFICATIONS);
    Hla__Handles arguments = HLA__HANDLES__INIT;
    arguments.set = call_handles(&call, regions, region_count, "regions");
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_get_range_bounds(rtic_connection *connection, rtic_region region, rtic_dimension dimension,
                                  rtic_range *range)
{
    struct call call = call_begin(connection, CALL_GET_RANGE_BOUNDS);
    if (!call_require(&call, range, "range"))
        return call.status;
    const Hla__RangeResult *result = call_result(&call, MEMBER_ARGUMENTS(region.id, dimension.id));
    if (result && result->range)
        *range = (rtic_range){dimension, result->range->lower, result->range->upper};
    else if (result)
        call_reject_result(&call);
    return call.status;
}

rtic_status rtic_register_object_with_regions(rtic_connection *connection, rtic_object_class object_class,
                                              const char *name, const rtic_attribute_regions *pairs, size_t pair_count,
                                              rtic_object *object)
{
    struct call call = call_begin(connection, name ? CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME_AND_REGIONS
                                                   : CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS);
    Hla__RegionPairs arguments = HLA__REGION_PAIRS__INIT;
    arguments.subject = BOXED_HANDLE(object_class.id);
    arguments.pairs = call_pairs(&call, pairs, pair_count);
    if (name)
        arguments.name = (char *)name;
    rtic_status status = call_finish_for_handle(&call, &arguments.base, object);
    return settling_note_registration(connection, status, object_class, object);
}

rtic_status rtic_associate_regions_for_updates(rtic_connection *connection, rtic_object object,
                                               const rtic_attribute_regions *pairs, size_t pair_count)
{
    return call_with_pairs(connection, CALL_ASSOCIATE_REGIONS_FOR_UPDATES, object.id, pairs, pair_count);
}

rtic_status rtic_unassociate_regions_for_updates(rtic_connection *connection, rtic_object object,
                                                 const rtic_attribute_regions *pairs, size_t pair_count)
{
    return call_with_pairs(connection, CALL_UNASSOCIATE_REGIONS_FOR_UPDATES, object.id, pairs, pair_count);
}

rtic_status rtic_request_class_update_with_regions(rtic_connection *connection, rtic_object_class object_class,
                                                   const rtic_attribute_regions *pairs, size_t pair_count,
                                                   const rtic_bytes *tag)
{
    struct call call = call_begin(connection, CALL_REQUEST_ATTRIBUTE_VALUE_UPDATE_WITH_REGIONS);
    Hla__RequestWithRegions arguments = HLA__REQUEST_WITH_REGIONS__INIT;
    arguments.object_class = BOXED_HANDLE(object_class.id);
    arguments.pairs = call_pairs(&call, pairs, pair_count);
    arguments.tag = call_tag(&call, tag);
    return call_finish(&call, &arguments.base);
}
