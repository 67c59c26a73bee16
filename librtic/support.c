#include <stdlib.h>

#include "librtic/call.h"

static rtic_status look_up_handle(rtic_connection *connection, enum call_number number, const char *name, void *handle)
{
    struct call call = call_begin(connection, number);
    return call_finish_for_handle(&call, NAME_ARGUMENT(call_string(&call, name, "name")), handle);
}

static rtic_status look_up_name(rtic_connection *connection, enum call_number number, const ProtobufCMessage *arguments,
                                char **name)
{
    struct call call = call_begin(connection, number);
    call_require(&call, (void *)name, "name");
    const Hla__Name *result = call_result(&call, arguments);
    char *copy = name && result ? strdup(result->name) : NULL;
    if (!copy)
        call_fail(&call, RTIC_E_OUT_OF_MEMORY, "no room for the name");
    if (name)
        *name = copy;
    return call.status;
}

static rtic_status look_up_number(rtic_connection *connection, enum call_number number,
                                  const ProtobufCMessage *arguments, uint32_t *value)
{
    struct call call = call_begin(connection, number);
    const Hla__Number *result =
        call_require(&call, value, "the place for the result") ? call_result(&call, arguments) : NULL;
    if (result)
        *value = result->value;
    return call.status;
}

static rtic_status look_up_dimensions(rtic_connection *connection, enum call_number number, uint32_t subject,
                                      rtic_dimension **dimensions, size_t *count)
{
    struct call call = call_begin(connection, number);
    if (!dimensions || !count) {
        call_require(&call, NULL, "the places for the dimensions and their count");
        return call.status;
    }
    *dimensions = call_result_handles(&call, HANDLE_ARGUMENT(subject), count);
    return call.status;
}

rtic_status rtic_get_federate_handle(rtic_connection *connection, const char *name, rtic_federate *federate)
{
    return look_up_handle(connection, CALL_GET_FEDERATE_HANDLE, name, federate);
}

rtic_status rtic_get_federate_name(rtic_connection *connection, rtic_federate federate, char **name)
{
    return look_up_name(connection, CALL_GET_FEDERATE_NAME, HANDLE_ARGUMENT(federate.id), name);
}

rtic_status rtic_get_object_class_handle(rtic_connection *connection, const char *name, rtic_object_class *object_class)
{
    return look_up_handle(connection, CALL_GET_OBJECT_CLASS_HANDLE, name, object_class);
}

rtic_status rtic_get_object_class_name(rtic_connection *connection, rtic_object_class object_class, char **name)
{
    return look_up_name(connection, CALL_GET_OBJECT_CLASS_NAME, HANDLE_ARGUMENT(object_class.id), name);
}

rtic_status rtic_get_object_handle(rtic_connection *connection, const char *name, rtic_object *object)
{
    return look_up_handle(connection, CALL_GET_OBJECT_INSTANCE_HANDLE, name, object);
}

rtic_status rtic_get_object_name(rtic_connection *connection, rtic_object object, char **name)
{
    return look_up_name(connection, CALL_GET_OBJECT_INSTANCE_NAME, HANDLE_ARGUMENT(object.id), name);
}

rtic_status rtic_get_interaction_class_handle(rtic_connection *connection, const char *name,
                                              rtic_interaction_class *interaction_class)
{
    return look_up_handle(connection, CALL_GET_INTERACTION_CLASS_HANDLE, name, interaction_class);
}

rtic_status rtic_get_interaction_class_name(rtic_connection *connection, rtic_interaction_class interaction_class,
                                            char **name)
{
    return look_up_name(connection, CALL_GET_INTERACTION_CLASS_NAME, HANDLE_ARGUMENT(interaction_class.id), name);
}

rtic_status rtic_get_dimension_handle(rtic_connection *connection, const char *name, rtic_dimension *dimension)
{
    return look_up_handle(connection, CALL_GET_DIMENSION_HANDLE, name, dimension);
}

rtic_status rtic_get_dimension_name(rtic_connection *connection, rtic_dimension dimension, char **name)
{
    return look_up_name(connection, CALL_GET_DIMENSION_NAME, HANDLE_ARGUMENT(dimension.id), name);
}

rtic_status rtic_get_transportation_handle(rtic_connection *connection, const char *name,
                                           rtic_transportation *transportation)
{
    return look_up_handle(connection, CALL_GET_TRANSPORTATION_TYPE_HANDLE, name, transportation);
}

rtic_status rtic_get_transportation_name(rtic_connection *connection, rtic_transportation transportation, char **name)
{
    return look_up_name(connection, CALL_GET_TRANSPORTATION_TYPE_NAME, HANDLE_ARGUMENT(transportation.id), name);
}

rtic_status rtic_get_attribute_handle(rtic_connection *connection, rtic_object_class object_class, const char *name,
                                      rtic_attribute *attribute)
{
    return call_for_member(connection, CALL_GET_ATTRIBUTE_HANDLE, object_class.id, name, attribute);
}

rtic_status rtic_get_attribute_name(rtic_connection *connection, rtic_object_class object_class,
                                    rtic_attribute attribute, char **name)
{
    return look_up_name(connection, CALL_GET_ATTRIBUTE_NAME, MEMBER_ARGUMENTS(object_class.id, attribute.id), name);
}

rtic_status rtic_get_parameter_handle(rtic_connection *connection, rtic_interaction_class interaction_class,
                                      const char *name, rtic_parameter *parameter)
{
    return call_for_member(connection, CALL_GET_PARAMETER_HANDLE, interaction_class.id, name, parameter);
}

rtic_status rtic_get_parameter_name(rtic_connection *connection, rtic_interaction_class interaction_class,
                                    rtic_parameter parameter, char **name)
{
    return look_up_name(connection, CALL_GET_PARAMETER_NAME, MEMBER_ARGUMENTS(interaction_class.id, parameter.id),
                        name);
}

rtic_status rtic_get_order_type(rtic_connection *connection, const char *name, rtic_order *order)
{
    struct call call = call_begin(connection, CALL_GET_ORDER_TYPE);
    if (!call_require(&call, order, "order"))
        return call.status;
    const Hla__Number *result = call_result(&call, NAME_ARGUMENT(call_string(&call, name, "name")));
    if (result)
        *order = (rtic_order)result->value;
    return call.status;
}

rtic_status rtic_get_order_name(rtic_connection *connection, rtic_order order, char **name)
{
    return look_up_name(connection, CALL_GET_ORDER_NAME, NUMBER_ARGUMENT(order), name);
}

rtic_status rtic_get_known_object_class(rtic_connection *connection, rtic_object object,
                                        rtic_object_class *object_class)
{
    struct call call = call_begin(connection, CALL_GET_KNOWN_OBJECT_CLASS_HANDLE);
    return call_finish_for_handle(&call, HANDLE_ARGUMENT(object.id), object_class);
}

rtic_status rtic_get_dimension_upper_bound(rtic_connection *connection, rtic_dimension dimension, uint32_t *upper_bound)
{
    return look_up_number(connection, CALL_GET_DIMENSION_UPPER_BOUND, HANDLE_ARGUMENT(dimension.id), upper_bound);
}

rtic_status rtic_get_object_class_dimensions(rtic_connection *connection, rtic_object_class object_class,
                                             rtic_dimension **dimensions, size_t *dimension_count)
{
    return look_up_dimensions(connection, CALL_GET_AVAILABLE_DIMENSIONS_FOR_OBJECT_CLASS, object_class.id, dimensions,
                              dimension_count);
}

rtic_status rtic_get_interaction_class_dimensions(rtic_connection *connection, rtic_interaction_class interaction_class,
                                                  rtic_dimension **dimensions, size_t *dimension_count)
{
    return look_up_dimensions(connection, CALL_GET_AVAILABLE_DIMENSIONS_FOR_INTERACTION_CLASS, interaction_class.id,
                              dimensions, dimension_count);
}

rtic_status rtic_get_region_dimensions(rtic_connection *connection, rtic_region region, rtic_dimension **dimensions,
                                       size_t *dimension_count)
{
    return look_up_dimensions(connection, CALL_GET_DIMENSION_HANDLE_SET, region.id, dimensions, dimension_count);
}

rtic_status rtic_normalize_service_group(rtic_connection *connection, rtic_service_group group, uint32_t *point)
{
    return look_up_number(connection, CALL_NORMALIZE_SERVICE_GROUP, NUMBER_ARGUMENT(group), point);
}

rtic_status rtic_normalize_federate(rtic_connection *connection, rtic_federate federate, uint32_t *point)
{
    return look_up_number(connection, CALL_NORMALIZE_FEDERATE_HANDLE, HANDLE_ARGUMENT(federate.id), point);
}

rtic_status rtic_normalize_object_class(rtic_connection *connection, rtic_object_class object_class, uint32_t *point)
{
    return look_up_number(connection, CALL_NORMALIZE_OBJECT_CLASS_HANDLE, HANDLE_ARGUMENT(object_class.id), point);
}

rtic_status rtic_normalize_interaction_class(rtic_connection *connection, rtic_interaction_class interaction_class,
                                             uint32_t *point)
{
    return look_up_number(connection, CALL_NORMALIZE_INTERACTION_CLASS_HANDLE, HANDLE_ARGUMENT(interaction_class.id),
                          point);
}

rtic_status rtic_normalize_object(rtic_connection *connection, rtic_object object, uint32_t *point)
{
    return look_up_number(connection, CALL_NORMALIZE_OBJECT_INSTANCE_HANDLE, HANDLE_ARGUMENT(object.id), point);
}

#define SETTABLE(name) [RTIC_SWITCH_##name] = {CALL_GET_##name##_SWITCH, CALL_SET_##name##_SWITCH}
#define READ_ONLY(name) [RTIC_SWITCH_##name] = {CALL_GET_##name##_SWITCH, 0}

static const struct {
    enum call_number get, set;
} switches[] = {
    SETTABLE(OBJECT_CLASS_RELEVANCE_ADVISORY),
    SETTABLE(ATTRIBUTE_RELEVANCE_ADVISORY),
    SETTABLE(ATTRIBUTE_SCOPE_ADVISORY),
    SETTABLE(INTERACTION_RELEVANCE_ADVISORY),
    SETTABLE(CONVEY_REGION_DESIGNATOR_SETS),
    READ_ONLY(AUTO_PROVIDE),
    READ_ONLY(DELAY_SUBSCRIPTION_EVALUATION),
    READ_ONLY(ADVISORIES_USE_KNOWN_CLASS),
    READ_ONLY(ALLOW_RELAXED_DDM),
    READ_ONLY(NON_REGULATED_GRANT),
    SETTABLE(SERVICE_REPORTING),
    SETTABLE(EXCEPTION_REPORTING),
    SETTABLE(SEND_SERVICE_REPORTS_TO_FILE),
};

static bool is_switch(rtic_switch which)
{
    return (size_t)which < sizeof switches / sizeof *switches;
}

rtic_status rtic_get_switch(rtic_connection *connection, rtic_switch which, bool *on)
{
    if (!is_switch(which))
        return fail(connection, "getSwitch", RTIC_E_INVALID_ARGUMENT, "there is no such switch");
    struct call call = call_begin(connection, switches[which].get);
    const Hla__Flag *result = call_require(&call, on, "on") ? call_result(&call, NULL) : NULL;
    if (result)
        *on = result->value;
    return call.status;
}

rtic_status rtic_set_switch(rtic_connection *connection, rtic_switch which, bool on)
{
    if (!is_switch(which) || switches[which].set == 0)
        return fail(connection, "setSwitch", RTIC_E_INVALID_ARGUMENT,
                    is_switch(which) ? "only the FOM can set that switch" : "there is no such switch");
    struct call call = call_begin(connection, switches[which].set);
    Hla__Flag arguments = HLA__FLAG__INIT;
    arguments.value = on;
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_get_automatic_resign_directive(rtic_connection *connection, rtic_resign_action *action)
{
    struct call call = call_begin(connection, CALL_GET_AUTOMATIC_RESIGN_DIRECTIVE);
    const Hla__Number *result = call_require(&call, action, "action") ? call_result(&call, NULL) : NULL;
    if (result)
        *action = (rtic_resign_action)result->value;
    return call.status;
}

rtic_status rtic_set_automatic_resign_directive(rtic_connection *connection, rtic_resign_action action)
{
    struct call call = call_begin(connection, CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE);
    return call_finish(&call, NUMBER_ARGUMENT(action));
}
