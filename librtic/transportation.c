/* Changes and queries of transportation and update rates. */
#include "librtic/call.h"

static rtic_status change_attributes(rtic_connection *connection, enum call_number number, uint32_t subject,
                                     const rtic_attribute *attributes, size_t attribute_count,
                                     rtic_transportation transportation)
{
    struct call call = call_begin(connection, number);
    Hla__MembersAndHandle arguments = HLA__MEMBERS_AND_HANDLE__INIT;
    arguments.subject = BOXED_HANDLE(subject);
    arguments.members = call_handles(&call, attributes, attribute_count, "attributes");
    arguments.handle = BOXED_HANDLE(transportation.id);
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_change_attribute_transportation(rtic_connection *connection, rtic_object object,
                                                 const rtic_attribute *attributes, size_t attribute_count,
                                                 rtic_transportation transportation)
{
    return change_attributes(connection, CALL_REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE, object.id, attributes,
                             attribute_count, transportation);
}

rtic_status rtic_change_default_attribute_transportation(rtic_connection *connection, rtic_object_class object_class,
                                                         const rtic_attribute *attributes, size_t attribute_count,
                                                         rtic_transportation transportation)
{
    return change_attributes(connection, CALL_CHANGE_DEFAULT_ATTRIBUTE_TRANSPORTATION_TYPE, object_class.id, attributes,
                             attribute_count, transportation);
}

rtic_status rtic_change_interaction_transportation(rtic_connection *connection,
                                                   rtic_interaction_class interaction_class,
                                                   rtic_transportation transportation)
{
    struct call call = call_begin(connection, CALL_REQUEST_INTERACTION_TRANSPORTATION_TYPE_CHANGE);
    return call_finish(&call, MEMBER_ARGUMENTS(interaction_class.id, transportation.id));
}

rtic_status rtic_query_attribute_transportation(rtic_connection *connection, rtic_object object,
                                                rtic_attribute attribute)
{
    struct call call = call_begin(connection, CALL_QUERY_ATTRIBUTE_TRANSPORTATION_TYPE);
    return call_finish(&call, MEMBER_ARGUMENTS(object.id, attribute.id));
}

rtic_status rtic_query_interaction_transportation(rtic_connection *connection, rtic_federate publisher,
                                                  rtic_interaction_class interaction_class)
{
    struct call call = call_begin(connection, CALL_QUERY_INTERACTION_TRANSPORTATION_TYPE);
    return call_finish(&call, MEMBER_ARGUMENTS(publisher.id, interaction_class.id));
}

static rtic_status finish_for_rate(struct call *call, const ProtobufCMessage *arguments, double *rate)
{
    if (!call_require(call, rate, "the place for the rate"))
        return call->status;
    const Hla__Real *result = call_result(call, arguments);
    *rate = result ? result->value : 0;
    return call->status;
}

rtic_status rtic_get_update_rate(rtic_connection *connection, const char *name, double *rate)
{
    struct call call = call_begin(connection, CALL_GET_UPDATE_RATE_VALUE);
    return finish_for_rate(&call, NAME_ARGUMENT(call_string(&call, name, "name")), rate);
}

rtic_status rtic_get_attribute_update_rate(rtic_connection *connection, rtic_object object, rtic_attribute attribute,
                                           double *rate)
{
    struct call call = call_begin(connection, CALL_GET_UPDATE_RATE_VALUE_FOR_ATTRIBUTE);
    return finish_for_rate(&call, MEMBER_ARGUMENTS(object.id, attribute.id), rate);
}
