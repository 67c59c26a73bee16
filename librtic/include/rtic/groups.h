/* Spatial groups and areas of interest; see docs/groups.md. All of this needs a federation with a group map, and fails
 * with RTIC_E_INVALID_ARGUMENT in one without. What is made here lasts until a resignation or a restore, at most.
 *
 * A `time` is as for rtic_modify_regions(): rtic_no_time() means now. The changes of one area, or of one place, must be
 * made in the order of their times. */
#ifndef RTIC_GROUPS_H
#define RTIC_GROUPS_H

#include <rtic/objects.h>

RTIC_BEGIN_DECLARATIONS

/* clang-format off */
typedef struct rtic_area   { uint32_t id; } rtic_area;
typedef struct rtic_sensor { uint32_t id; } rtic_sensor;

/* In the federate's own units. x grows to the east, and y to the north. */
typedef struct rtic_point  { double x, y; } rtic_point;
typedef struct rtic_circle { rtic_point center; double radius; } rtic_circle;

/* Counted from 0, from the south-west corner. */
typedef struct rtic_cell   { uint32_t column, row; } rtic_cell;
/* clang-format on */

/* Groups are numbered from 0. */
typedef struct rtic_group_map {
    rtic_range x, y; /* the two dimensions, whole */
    uint32_t columns, rows, group_count;
    const uint32_t *cell_groups; /* a cell's group is at [row * columns + column] */
    const char *const *group_names;
} rtic_group_map;

/* One free() releases all of `*map`. */
RTIC_API rtic_status rtic_query_group_map(rtic_connection *connection, rtic_group_map **map);

/* Says where the map's corners are. Call it once in a join, before any of the functions below. The cells at the map's
 * edge reach outwards without end, so every point has a cell. */
RTIC_API rtic_status rtic_set_map_corners(rtic_connection *connection, rtic_point south_west, rtic_point north_east);

/* Does not ask rtid. */
RTIC_API rtic_status rtic_get_cell(rtic_connection *connection, rtic_point point, rtic_cell *cell);

/* The ranges of an ordinary region that covers just the cells from one corner to the other. Does not ask rtid. */
RTIC_API rtic_status rtic_get_cell_ranges(rtic_connection *connection, rtic_cell south_west, rtic_cell north_east,
                                          rtic_range *x, rtic_range *y);

/* Receiving */

typedef struct rtic_class_attributes {
    rtic_object_class object_class;
    const rtic_attribute *attributes;
    size_t attribute_count;
} rtic_class_attributes;

typedef struct rtic_area_options {
    /* What is subscribed to in the area. The FOM must give both of the map's dimensions to each. */
    const rtic_class_attributes *object_classes;
    size_t object_class_count;
    const rtic_interaction_class *interaction_classes;
    size_t interaction_class_count;
    /* Each sensor's radius grows by (max_entity_speed + max_sensor_speed) * check_interval. */
    double max_entity_speed; /* of whatever is to be sensed */
    double max_sensor_speed;
    double check_interval; /* the longest time between two moves of a sensor, or of an entity's place */
    bool passive;
} rtic_area_options;

RTIC_API rtic_status rtic_create_area_sized(rtic_connection *connection, const rtic_area_options *options,
                                            size_t options_size, rtic_area *area);

/* An area of interest is all that its sensors cover, and its working set is the groups of those cells. */
static inline rtic_status rtic_create_area(rtic_connection *connection, const rtic_area_options *options,
                                           rtic_area *area)
{
    return rtic_create_area_sized(connection, options, sizeof *options, area);
}

/* Ends its subscriptions now, and deletes its sensors. */
RTIC_API rtic_status rtic_delete_area(rtic_connection *connection, rtic_area area);

/* What a move has done to the whole area. One free() releases all of it. */
typedef struct rtic_area_change {
    const rtic_cell *new_cells; /* that none of its sensors covered before */
    size_t new_cell_count;
    const rtic_cell *lost_cells; /* that none covers any more */
    size_t lost_cell_count;
    const uint32_t *joined_groups;
    size_t joined_group_count;
    const uint32_t *left_groups;
    size_t left_group_count;
} rtic_area_change;

/* A sensor covers nothing until its first move. */
RTIC_API rtic_status rtic_create_sensor(rtic_connection *connection, rtic_area area, rtic_sensor *sensor);

/* A radius of 0 covers one cell, and INFINITY makes a broad receiver. `change` may be NULL.
 * It sends nothing unless the working set changes. It is then one-way, unless the area needs more regions than ever. */
RTIC_API rtic_status rtic_move_sensor(rtic_connection *connection, rtic_sensor sensor, rtic_circle range,
                                      rtic_time time, rtic_area_change **change);

/* If it is the only sensor of its area that covers anything, `time` must be rtic_no_time(). `change` may be NULL. */
RTIC_API rtic_status rtic_delete_sensor(rtic_connection *connection, rtic_sensor sensor, rtic_time time,
                                        rtic_area_change **change);

/* The groups of all of the federate's areas after their latest moves, in rising order. Does not ask rtid. */
RTIC_API rtic_status rtic_query_working_set(rtic_connection *connection, uint32_t **groups, size_t *group_count);

/* Sending */

/* A place is an update region that stays in the group of an entity's position. Register or associate attributes with
 * it as with any region, but move and delete it only with these functions. */
RTIC_API rtic_status rtic_create_place(rtic_connection *connection, rtic_point position, rtic_region *place);
/* One-way. It sends nothing unless the group changes. */
RTIC_API rtic_status rtic_move_place(rtic_connection *connection, rtic_region place, rtic_point position,
                                     rtic_time time);
RTIC_API rtic_status rtic_delete_place(rtic_connection *connection, rtic_region place);

RTIC_API rtic_status rtic_send_effect_sized(rtic_connection *connection, rtic_interaction_class interaction_class,
                                            const rtic_parameter_value *values, size_t value_count,
                                            const rtic_circle *targets, size_t target_count,
                                            const rtic_send_options *options, size_t options_size);

/* Sends one interaction to all the groups that `targets` touch; whoever listens to several gets it once. There must be
 * a target, and no regions in `options`. One-way, except the first time that the federate sends to a group. */
static inline rtic_status rtic_send_effect(rtic_connection *connection, rtic_interaction_class interaction_class,
                                           const rtic_parameter_value *values, size_t value_count,
                                           const rtic_circle *targets, size_t target_count,
                                           const rtic_send_options *options)
{
    return rtic_send_effect_sized(connection, interaction_class, values, value_count, targets, target_count, options,
                                  sizeof *options);
}

RTIC_END_DECLARATIONS

#endif
