/* Object management (clause 6). */
#ifndef RTIC_OBJECTS_H
#define RTIC_OBJECTS_H

#include <rtic/logical_time.h>
#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* Reserves all of the names or none. Answered by the name_reservation callback. */
RTIC_API rtic_status rtic_reserve_object_names(rtic_connection *connection, const char *const *names,
                                               size_t name_count);
RTIC_API rtic_status rtic_release_object_names(rtic_connection *connection, const char *const *names,
                                               size_t name_count);
RTIC_API rtic_status rtic_reserve_object_name(rtic_connection *connection, const char *name);
RTIC_API rtic_status rtic_release_object_name(rtic_connection *connection, const char *name);

/* `name` is one that this federate has reserved, or NULL for one of rtid's making. See also regions.h. */
RTIC_API rtic_status rtic_register_object(rtic_connection *connection, rtic_object_class object_class, const char *name,
                                          rtic_object *object);

typedef struct rtic_send_options {
    rtic_time time; /* none by default */
    rtic_bytes tag;
    /* Receives the handle for rtic_retract(), or none if there is no time. The handle is good only if the message
     * goes in timestamp order. */
    rtic_retraction *retraction;
    const rtic_region *regions; /* for interactions only; an update has its attributes' regions */
    size_t region_count;
} rtic_send_options;

RTIC_API rtic_status rtic_update_attribute_values_sized(rtic_connection *connection, rtic_object object,
                                                        const rtic_attribute_value *values, size_t value_count,
                                                        const rtic_send_options *options, size_t options_size);
RTIC_API rtic_status rtic_send_interaction_sized(rtic_connection *connection, rtic_interaction_class interaction_class,
                                                 const rtic_parameter_value *values, size_t value_count,
                                                 const rtic_send_options *options, size_t options_size);
RTIC_API rtic_status rtic_send_directed_interaction_sized(rtic_connection *connection,
                                                          rtic_interaction_class interaction_class, rtic_object object,
                                                          const rtic_parameter_value *values, size_t value_count,
                                                          const rtic_send_options *options, size_t options_size);
RTIC_API rtic_status rtic_delete_object_sized(rtic_connection *connection, rtic_object object,
                                              const rtic_send_options *options, size_t options_size);

/* One-way. */
static inline rtic_status rtic_update_attribute_values(rtic_connection *connection, rtic_object object,
                                                       const rtic_attribute_value *values, size_t value_count,
                                                       const rtic_send_options *options)
{
    return rtic_update_attribute_values_sized(connection, object, values, value_count, options, sizeof *options);
}

/* One-way. */
static inline rtic_status rtic_send_interaction(rtic_connection *connection, rtic_interaction_class interaction_class,
                                                const rtic_parameter_value *values, size_t value_count,
                                                const rtic_send_options *options)
{
    return rtic_send_interaction_sized(connection, interaction_class, values, value_count, options, sizeof *options);
}

/* One-way. It takes no regions, and never goes in a datagram. */
static inline rtic_status rtic_send_directed_interaction(rtic_connection *connection,
                                                         rtic_interaction_class interaction_class, rtic_object object,
                                                         const rtic_parameter_value *values, size_t value_count,
                                                         const rtic_send_options *options)
{
    return rtic_send_directed_interaction_sized(connection, interaction_class, object, values, value_count, options,
                                                sizeof *options);
}

/* One-way. */
static inline rtic_status rtic_delete_object(rtic_connection *connection, rtic_object object,
                                             const rtic_send_options *options)
{
    return rtic_delete_object_sized(connection, object, options, sizeof *options);
}

/* Forgets another federate's object, which may then be discovered again. */
RTIC_API rtic_status rtic_local_delete_object(rtic_connection *connection, rtic_object object);

/* These cause the provide_attribute_value_update callback at the owners. `tag` may be NULL. */
RTIC_API rtic_status rtic_request_object_update(rtic_connection *connection, rtic_object object,
                                                const rtic_attribute *attributes, size_t attribute_count,
                                                const rtic_bytes *tag);
RTIC_API rtic_status rtic_request_class_update(rtic_connection *connection, rtic_object_class object_class,
                                               const rtic_attribute *attributes, size_t attribute_count,
                                               const rtic_bytes *tag);

RTIC_END_DECLARATIONS

#endif
