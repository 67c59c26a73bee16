/* Data distribution management (clause 9). Subscriptions and interactions take regions in their options. */
#ifndef RTIC_REGIONS_H
#define RTIC_REGIONS_H

#include <rtic/logical_time.h>
#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* Give the region its ranges before using it. */
RTIC_API rtic_status rtic_create_region(rtic_connection *connection, const rtic_dimension *dimensions,
                                        size_t dimension_count, rtic_region *region);
RTIC_API rtic_status rtic_delete_region(rtic_connection *connection, rtic_region region);

typedef struct rtic_region_change {
    rtic_region region;
    const rtic_range *ranges;
    size_t range_count;
} rtic_region_change;

/* One-way. Sets the ranges of many regions and commits them, all or none. They hold from `time`, which must be after
 * the federate's logical time and after any that it is advancing to; or, given rtic_no_time(), from now. */
RTIC_API rtic_status rtic_modify_regions(rtic_connection *connection, const rtic_region_change *changes,
                                         size_t change_count, rtic_time time);

/* The standard's way to do that, with a round trip for each range and one for the commit. */
RTIC_API rtic_status rtic_set_range_bounds(rtic_connection *connection, rtic_region region, rtic_range range);
RTIC_API rtic_status rtic_commit_region_modifications(rtic_connection *connection, const rtic_region *regions,
                                                      size_t region_count);

RTIC_API rtic_status rtic_get_range_bounds(rtic_connection *connection, rtic_region region, rtic_dimension dimension,
                                           rtic_range *range);

/* Each of these attributes, with each of these regions. */
typedef struct rtic_attribute_regions {
    const rtic_attribute *attributes;
    size_t attribute_count;
    const rtic_region *regions;
    size_t region_count;
} rtic_attribute_regions;

/* As rtic_register_object(), with update regions from the start. */
RTIC_API rtic_status rtic_register_object_with_regions(rtic_connection *connection, rtic_object_class object_class,
                                                       const char *name, const rtic_attribute_regions *pairs,
                                                       size_t pair_count, rtic_object *object);
RTIC_API rtic_status rtic_associate_regions_for_updates(rtic_connection *connection, rtic_object object,
                                                        const rtic_attribute_regions *pairs, size_t pair_count);
RTIC_API rtic_status rtic_unassociate_regions_for_updates(rtic_connection *connection, rtic_object object,
                                                          const rtic_attribute_regions *pairs, size_t pair_count);

/* As rtic_request_class_update(), of the attributes whose update regions overlap these. */
RTIC_API rtic_status rtic_request_class_update_with_regions(rtic_connection *connection, rtic_object_class object_class,
                                                            const rtic_attribute_regions *pairs, size_t pair_count,
                                                            const rtic_bytes *tag);

RTIC_END_DECLARATIONS

#endif
