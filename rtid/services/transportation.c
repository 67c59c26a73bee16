/* How messages travel: changes and queries of transportation (6.25 to 6.33), and of update rates (10.11, 10.12). */
#include "rtid/federation/transportation.h"
#include "rtid/federation/update_rates.h"
#include "rtid/services/arguments.h"

static bool change_attributes(struct call *call)
{
    const Hla__MembersAndHandle *arguments = call->arguments;
    const struct knowledge *knowledge = read_object(call, arguments->subject);
    handle_set attributes;
    if (!knowledge || !read_attributes(call, knowledge->class, arguments->members, &attributes))
        return false;
    if (!check_all_owned(call, knowledge->object, &attributes))
        return false;
    const struct fom_transportation *type = read_transportation(call, arguments->handle);
    if (type)
        transportation_change_attributes(call->federate, knowledge->object, &attributes, type->handle);
    return type;
}

static bool change_default(struct call *call)
{
    const Hla__MembersAndHandle *arguments = call->arguments;
    const struct fom_class *class = read_class(call, OBJECT_CLASS, arguments->subject);
    handle_set attributes;
    if (!class || !read_attributes(call, class, arguments->members, &attributes))
        return false;
    const struct fom_transportation *type = read_transportation(call, arguments->handle);
    if (type)
        transportation_change_default(call->federate, class, &attributes, type->handle);
    return type;
}

static bool change_interaction(struct call *call)
{
    const Hla__Member *arguments = call->arguments;
    struct publication *publication = read_manner_of_sending(call, arguments->subject);
    const struct fom_transportation *type = publication ? read_transportation(call, arguments->member) : NULL;
    if (type)
        transportation_change_interaction(call->federate, publication, type->handle);
    return type;
}

static const struct knowledge *read_instance_attribute(struct call *call, uint32_t *attribute)
{
    const Hla__Member *arguments = call->arguments;
    const struct knowledge *knowledge = read_object(call, arguments->subject);
    *attribute = unbox_handle(arguments->member);
    return knowledge && check_member(call, knowledge->class, *attribute) ? knowledge : NULL;
}

static bool query_attribute(struct call *call)
{
    uint32_t attribute;
    const struct knowledge *knowledge = read_instance_attribute(call, &attribute);
    if (knowledge)
        transportation_report_attribute(call->federate, knowledge->object, attribute);
    return knowledge;
}

static bool query_interaction(struct call *call)
{
    const Hla__Member *arguments = call->arguments;
    const struct fom_class *class = read_class(call, INTERACTION_CLASS, arguments->member);
    uint32_t publisher = unbox_handle(arguments->subject);
    if (!class || !check_federate_handle(call, publisher))
        return false;
    transportation_report_interaction(call->federate, publisher, class);
    return true;
}

static bool reply_rate(struct call *call, const struct fom_update_rate *rate)
{
    Hla__Real result = HLA__REAL__INIT;
    result.value = rate ? rate->rate : 0;
    return reply(call, &result.base);
}

static bool get_rate(struct call *call)
{
    const struct fom_update_rate *rate;
    return read_update_rate(call, ((const Hla__Name *)call->arguments)->name, &rate) && reply_rate(call, rate);
}

static bool get_attribute_rate(struct call *call)
{
    uint32_t attribute;
    const struct knowledge *knowledge = read_instance_attribute(call, &attribute);
    if (!knowledge)
        return false;
    if (object_owner(knowledge->object, attribute) == call->federate->handle)
        return reply_rate(call, update_rate_wanted(call->federation, knowledge->object, attribute));
    return reply_rate(call, update_rate_subscribed(call->federate, knowledge, attribute));
}

const struct service transportation_services[] = {
    {CALL_REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE, JOINED, change_attributes},
    {CALL_CHANGE_DEFAULT_ATTRIBUTE_TRANSPORTATION_TYPE, JOINED, change_default},
    {CALL_QUERY_ATTRIBUTE_TRANSPORTATION_TYPE, JOINED, query_attribute},
    {CALL_REQUEST_INTERACTION_TRANSPORTATION_TYPE_CHANGE, JOINED, change_interaction},
    {CALL_QUERY_INTERACTION_TRANSPORTATION_TYPE, JOINED, query_interaction},
    {CALL_GET_UPDATE_RATE_VALUE, JOINED, get_rate},
    {CALL_GET_UPDATE_RATE_VALUE_FOR_ATTRIBUTE, JOINED, get_attribute_rate},
    {0},
};
