/* Federation management (clause 4). */
#ifndef RTIC_FEDERATION_H
#define RTIC_FEDERATION_H

#include <rtic/logical_time.h>
#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* A FOM module, plain or zipped. If `content.data` is NULL, librtic reads the file at `path`. Otherwise `path` only
 * names the module in error messages, and may be NULL. */
typedef struct rtic_fom_module {
    const char *path;
    rtic_bytes content;
} rtic_fom_module;

/* A key and value as in the [federation] section of rtid's configuration, such as "ddm-timing" and "wall-clock". */
typedef struct rtic_setting {
    const char *key;
    const char *value;
} rtic_setting;

/* A group map (docs/groups.md), given as a FOM module is. */
typedef struct rtic_group_map_file {
    const char *path;
    rtic_bytes content;
} rtic_group_map_file;

typedef struct rtic_create_options {
    rtic_time_type time_type;   /* RTIC_FLOAT64_TIME by default */
    const rtic_fom_module *mim; /* the standard MIM by default */
    const rtic_setting *settings;
    size_t setting_count;
    const rtic_group_map_file *group_map; /* by default the one in rtid's configuration, if any */
} rtic_create_options;

RTIC_API rtic_status rtic_create_federation_sized(rtic_connection *connection, const char *federation,
                                                  const rtic_fom_module *modules, size_t module_count,
                                                  const rtic_create_options *options, size_t options_size);

/* Where every federate tries this, all but the first get RTIC_E_FEDERATION_EXECUTION_ALREADY_EXISTS. */
static inline rtic_status rtic_create_federation(rtic_connection *connection, const char *federation,
                                                 const rtic_fom_module *modules, size_t module_count,
                                                 const rtic_create_options *options)
{
    return rtic_create_federation_sized(connection, federation, modules, module_count, options, sizeof *options);
}

RTIC_API rtic_status rtic_destroy_federation(rtic_connection *connection, const char *federation);

/* Answered by the report_federations and report_federation_members callbacks. */
RTIC_API rtic_status rtic_list_federations(rtic_connection *connection);
RTIC_API rtic_status rtic_list_federation_members(rtic_connection *connection, const char *federation);

typedef struct rtic_join_options {
    const char *federate_type;      /* "federate" by default */
    const rtic_fom_module *modules; /* to add to the federation's */
    size_t module_count;
} rtic_join_options;

RTIC_API rtic_status rtic_join_sized(rtic_connection *connection, const char *federation, const char *federate_name,
                                     const rtic_join_options *options, size_t options_size);

/* If `federate_name` is NULL, rtid makes one up. Not from a callback. */
static inline rtic_status rtic_join(rtic_connection *connection, const char *federation, const char *federate_name,
                                    const rtic_join_options *options)
{
    return rtic_join_sized(connection, federation, federate_name, options, sizeof *options);
}

/* This federate's handle, and its federation's time type; 0 and RTIC_NO_TIME while not joined. Neither asks rtid. */
RTIC_API rtic_federate rtic_joined_federate(const rtic_connection *connection);
RTIC_API rtic_time_type rtic_joined_time_type(const rtic_connection *connection);

typedef enum rtic_resign_action {
    RTIC_RESIGN_UNCONDITIONALLY_DIVEST_ATTRIBUTES = 0,
    RTIC_RESIGN_DELETE_OBJECTS = 1,
    RTIC_RESIGN_CANCEL_PENDING_OWNERSHIP_ACQUISITIONS = 2,
    RTIC_RESIGN_DELETE_OBJECTS_THEN_DIVEST = 3,
    RTIC_RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST = 4,
    RTIC_RESIGN_NO_ACTION = 5,
} rtic_resign_action;

/* Drops the federation's callbacks that are still queued; refusals stay. Not from a callback. */
RTIC_API rtic_status rtic_resign(rtic_connection *connection, rtic_resign_action action);

/* The point is for `federates` or, with none, for all. `tag` may be NULL. Answered by the
 * synchronization_point_registration callback. */
RTIC_API rtic_status rtic_register_synchronization_point(rtic_connection *connection, const char *label,
                                                         const rtic_federate *federates, size_t federate_count,
                                                         const rtic_bytes *tag);
RTIC_API rtic_status rtic_synchronization_point_achieved(rtic_connection *connection, const char *label,
                                                         bool successfully);

RTIC_END_DECLARATIONS

#endif
