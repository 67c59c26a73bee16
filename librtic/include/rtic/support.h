/* Support services (clause 10). Each is a round trip, so look handles up once. */
#ifndef RTIC_SUPPORT_H
#define RTIC_SUPPORT_H

#include <rtic/federation.h>

RTIC_BEGIN_DECLARATIONS

/* A class name may leave out its "HLAobjectRoot." or "HLAinteractionRoot." */
RTIC_API rtic_status rtic_get_federate_handle(rtic_connection *connection, const char *name, rtic_federate *federate);
RTIC_API rtic_status rtic_get_object_class_handle(rtic_connection *connection, const char *name,
                                                  rtic_object_class *object_class);
RTIC_API rtic_status rtic_get_attribute_handle(rtic_connection *connection, rtic_object_class object_class,
                                               const char *name, rtic_attribute *attribute);
RTIC_API rtic_status rtic_get_object_handle(rtic_connection *connection, const char *name, rtic_object *object);
RTIC_API rtic_status rtic_get_interaction_class_handle(rtic_connection *connection, const char *name,
                                                       rtic_interaction_class *interaction_class);
RTIC_API rtic_status rtic_get_parameter_handle(rtic_connection *connection, rtic_interaction_class interaction_class,
                                               const char *name, rtic_parameter *parameter);
RTIC_API rtic_status rtic_get_dimension_handle(rtic_connection *connection, const char *name,
                                               rtic_dimension *dimension);
RTIC_API rtic_status rtic_get_transportation_handle(rtic_connection *connection, const char *name,
                                                    rtic_transportation *transportation);
RTIC_API rtic_status rtic_get_order_type(rtic_connection *connection, const char *name, rtic_order *order);

/* `*name` is the caller's, to free(). It is NULL after a failure. */
RTIC_API rtic_status rtic_get_federate_name(rtic_connection *connection, rtic_federate federate, char **name);
RTIC_API rtic_status rtic_get_object_class_name(rtic_connection *connection, rtic_object_class object_class,
                                                char **name);
RTIC_API rtic_status rtic_get_attribute_name(rtic_connection *connection, rtic_object_class object_class,
                                             rtic_attribute attribute, char **name);
RTIC_API rtic_status rtic_get_object_name(rtic_connection *connection, rtic_object object, char **name);
RTIC_API rtic_status rtic_get_interaction_class_name(rtic_connection *connection,
                                                     rtic_interaction_class interaction_class, char **name);
RTIC_API rtic_status rtic_get_parameter_name(rtic_connection *connection, rtic_interaction_class interaction_class,
                                             rtic_parameter parameter, char **name);
RTIC_API rtic_status rtic_get_dimension_name(rtic_connection *connection, rtic_dimension dimension, char **name);
RTIC_API rtic_status rtic_get_transportation_name(rtic_connection *connection, rtic_transportation transportation,
                                                  char **name);
RTIC_API rtic_status rtic_get_order_name(rtic_connection *connection, rtic_order order, char **name);

RTIC_API rtic_status rtic_get_known_object_class(rtic_connection *connection, rtic_object object,
                                                 rtic_object_class *object_class);
RTIC_API rtic_status rtic_get_dimension_upper_bound(rtic_connection *connection, rtic_dimension dimension,
                                                    uint32_t *upper_bound);

/* `*dimensions` is the caller's, to free(). It is NULL if there are none, and after a failure. */
RTIC_API rtic_status rtic_get_object_class_dimensions(rtic_connection *connection, rtic_object_class object_class,
                                                      rtic_dimension **dimensions, size_t *dimension_count);
RTIC_API rtic_status rtic_get_interaction_class_dimensions(rtic_connection *connection,
                                                           rtic_interaction_class interaction_class,
                                                           rtic_dimension **dimensions, size_t *dimension_count);
RTIC_API rtic_status rtic_get_region_dimensions(rtic_connection *connection, rtic_region region,
                                                rtic_dimension **dimensions, size_t *dimension_count);

typedef enum rtic_service_group {
    RTIC_FEDERATION_MANAGEMENT = 0,
    RTIC_DECLARATION_MANAGEMENT = 1,
    RTIC_OBJECT_MANAGEMENT = 2,
    RTIC_OWNERSHIP_MANAGEMENT = 3,
    RTIC_TIME_MANAGEMENT = 4,
    RTIC_DATA_DISTRIBUTION_MANAGEMENT = 5,
    RTIC_SUPPORT_SERVICES = 6,
} rtic_service_group;

/* Each gives a point on the standard dimension for its kind. */
RTIC_API rtic_status rtic_normalize_service_group(rtic_connection *connection, rtic_service_group group,
                                                  uint32_t *point);
RTIC_API rtic_status rtic_normalize_federate(rtic_connection *connection, rtic_federate federate, uint32_t *point);
RTIC_API rtic_status rtic_normalize_object_class(rtic_connection *connection, rtic_object_class object_class,
                                                 uint32_t *point);
RTIC_API rtic_status rtic_normalize_interaction_class(rtic_connection *connection,
                                                      rtic_interaction_class interaction_class, uint32_t *point);
RTIC_API rtic_status rtic_normalize_object(rtic_connection *connection, rtic_object object, uint32_t *point);

typedef enum rtic_switch {
    /* Each federate has its own. */
    RTIC_SWITCH_OBJECT_CLASS_RELEVANCE_ADVISORY = 0,
    RTIC_SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY = 1,
    RTIC_SWITCH_ATTRIBUTE_SCOPE_ADVISORY = 2,
    RTIC_SWITCH_INTERACTION_RELEVANCE_ADVISORY = 3,
    RTIC_SWITCH_CONVEY_REGION_DESIGNATOR_SETS = 4,

    /* The FOM sets these for the whole federation; rtic_set_switch() refuses them. */
    RTIC_SWITCH_AUTO_PROVIDE = 5,
    RTIC_SWITCH_DELAY_SUBSCRIPTION_EVALUATION = 6,
    RTIC_SWITCH_ADVISORIES_USE_KNOWN_CLASS = 7,
    RTIC_SWITCH_ALLOW_RELAXED_DDM = 8,
    RTIC_SWITCH_NON_REGULATED_GRANT = 9,

    /* Each federate has its own, for the MOM's reports about it. */
    RTIC_SWITCH_SERVICE_REPORTING = 10,
    RTIC_SWITCH_EXCEPTION_REPORTING = 11,
    RTIC_SWITCH_SEND_SERVICE_REPORTS_TO_FILE = 12,
} rtic_switch;

RTIC_API rtic_status rtic_get_switch(rtic_connection *connection, rtic_switch which, bool *on);
RTIC_API rtic_status rtic_set_switch(rtic_connection *connection, rtic_switch which, bool on);

/* What rtid does for a federate that is lost. */
RTIC_API rtic_status rtic_get_automatic_resign_directive(rtic_connection *connection, rtic_resign_action *action);
RTIC_API rtic_status rtic_set_automatic_resign_directive(rtic_connection *connection, rtic_resign_action action);

RTIC_END_DECLARATIONS

#endif
