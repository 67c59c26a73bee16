/* Clause 10: names, handles and other look-ups. */
#include <string.h>

#include "rtid/federation/management.h"
#include "rtid/federation/names.h"
#include "rtid/services/arguments.h"

enum { SERVICE_GROUPS = 7 };

static const char *const order_names[] = {[ORDER_RECEIVE] = "Receive", [ORDER_TIMESTAMP] = "TimeStamp"};

static const char *name_argument(const struct call *call)
{
    return ((const Hla__Name *)call->arguments)->name;
}

static byte_span handle_argument(const struct call *call)
{
    return ((const Hla__Handle *)call->arguments)->handle;
}

static uint32_t number_argument(const struct call *call)
{
    return ((const Hla__Number *)call->arguments)->value;
}

static enum class_kind kind_asked(const struct call *call)
{
    switch (call->number) {
    case CALL_GET_INTERACTION_CLASS_HANDLE:
    case CALL_GET_INTERACTION_CLASS_NAME:
    case CALL_GET_PARAMETER_HANDLE:
    case CALL_GET_PARAMETER_NAME:
    case CALL_GET_AVAILABLE_DIMENSIONS_FOR_INTERACTION_CLASS:
    case CALL_NORMALIZE_INTERACTION_CLASS_HANDLE:
        return INTERACTION_CLASS;
    default:
        return OBJECT_CLASS;
    }
}

static const struct fom_class *class_argument(struct call *call)
{
    return read_class_for_support(call, kind_asked(call), handle_argument(call));
}

static bool get_federate_handle(struct call *call)
{
    const struct federate *federate = federate_named(call->federation, name_argument(call));
    return federate ? reply_handle(call, federate->handle)
                    : refuse(call, E_NAME_NOT_FOUND, "no federate named \"%s\" is joined", name_argument(call));
}

/* A federate that has resigned keeps its name for as long as its messages or objects can still be met. */
static bool get_federate_name(struct call *call)
{
    uint32_t handle = unbox_handle(handle_argument(call));
    if (!check_federate_handle(call, handle))
        return false;
    vec_for_each (producer, &call->federation->producers)
        if ((*producer)->handle == handle)
            return reply_name(call, (*producer)->name);
    return refuse(call, E_FEDERATE_HANDLE_NOT_KNOWN, "the federate with handle %u has resigned", handle);
}

static bool get_class_handle(struct call *call)
{
    const struct fom_class *class = fom_class_named(call->federation->fom, kind_asked(call), name_argument(call));
    return class ? reply_handle(call, class->handle)
                 : refuse(call, E_NAME_NOT_FOUND,
                          "the object model has no %s class \"%s\"; a subclass is named with its superclasses, as in "
                          "\"Parent.Child\"",
                          kind_asked(call) == OBJECT_CLASS ? "object" : "interaction", name_argument(call));
}

static bool get_class_name(struct call *call)
{
    const struct fom_class *class = class_argument(call);
    return class && reply_name(call, class->name);
}

static bool get_member_handle(struct call *call)
{
    const Hla__HandleAndName *arguments = call->arguments;
    const struct fom_class *class = read_class_for_support(call, kind_asked(call), arguments->subject);
    if (!class)
        return false;
    const struct fom_member *member = fom_member_named(call->federation->fom, class, arguments->name);
    return member ? reply_handle(call, member->handle)
                  : refuse(call, E_NAME_NOT_FOUND, "%s has no %s \"%s\"", class->name,
                           class->kind == OBJECT_CLASS ? "attribute" : "parameter", arguments->name);
}

static bool get_member_name(struct call *call)
{
    const Hla__Member *arguments = call->arguments;
    const struct fom_class *class = read_class_for_support(call, kind_asked(call), arguments->subject);
    if (!class)
        return false;
    uint32_t handle = unbox_handle(arguments->member);
    const struct fom_member *member = fom_member(call->federation->fom, class->kind, handle);
    if (!member)
        return refuse(call, class->kind == OBJECT_CLASS ? E_INVALID_ATTRIBUTE_HANDLE : E_INVALID_PARAMETER_HANDLE,
                      "no class has a member with handle %u", handle);
    return check_member(call, class, handle) && reply_name(call, member->name);
}

static bool get_known_class(struct call *call)
{
    const struct knowledge *knowledge = read_object(call, handle_argument(call));
    return knowledge && reply_handle(call, knowledge->class->handle);
}

static bool get_object_handle(struct call *call)
{
    const struct object_name *name = name_find(call->federation, name_argument(call));
    const struct knowledge *knowledge =
        name && name->object ? knowledge_of(call->federate, name->object->handle) : NULL;
    return knowledge && !knowledge->removed
               ? reply_handle(call, knowledge->object->handle)
               : refuse(call, E_OBJECT_INSTANCE_NOT_KNOWN, "\"%s\" has registered or discovered no object named \"%s\"",
                        call->federate->name, name_argument(call));
}

static bool get_object_name(struct call *call)
{
    const struct knowledge *knowledge = read_object(call, handle_argument(call));
    return knowledge && reply_name(call, object_name(knowledge->object));
}

static bool get_order_type(struct call *call)
{
    for (uint32_t order = 0; order < COUNT_OF(order_names); order++)
        if (strcmp(name_argument(call), order_names[order]) == 0)
            return reply_number(call, order);
    return refuse(call, E_INVALID_ORDER_NAME, "the orders are Receive and TimeStamp, not \"%s\"", name_argument(call));
}

static bool get_order_name(struct call *call)
{
    enum order_type order;
    return read_order(call, (Hla__OrderType)number_argument(call), &order) && reply_name(call, order_names[order]);
}

static bool get_transportation_handle(struct call *call)
{
    const struct fom_transportation *type = fom_transportation_named(call->federation->fom, name_argument(call));
    return type ? reply_handle(call, type->handle)
                : refuse(call, E_INVALID_TRANSPORTATION_NAME, "the object model has no transportation \"%s\"",
                         name_argument(call));
}

static bool get_transportation_name(struct call *call)
{
    const struct fom_transportation *type = read_transportation(call, handle_argument(call));
    return type && reply_name(call, type->name);
}

static bool get_available_dimensions(struct call *call)
{
    const struct fom_class *class = class_argument(call);
    return class && reply_handles(call, &class->available_dimensions);
}

static bool get_dimension_handle(struct call *call)
{
    const struct fom_dimension *dimension = fom_dimension_named(call->federation->fom, name_argument(call));
    return dimension ? reply_handle(call, dimension->handle)
                     : refuse(call, E_NAME_NOT_FOUND, "the object model has no dimension \"%s\"", name_argument(call));
}

static bool get_dimension_name(struct call *call)
{
    const struct fom_dimension *dimension = read_dimension(call, handle_argument(call));
    return dimension && reply_name(call, dimension->name);
}

static bool get_dimension_upper_bound(struct call *call)
{
    const struct fom_dimension *dimension = read_dimension(call, handle_argument(call));
    return dimension && reply_number(call, dimension->upper_bound);
}

static bool normalize_service_group(struct call *call)
{
    uint32_t group = number_argument(call);
    return group < SERVICE_GROUPS ? reply_number(call, group)
                                  : refuse(call, E_INVALID_SERVICE_GROUP, "the service groups are 0 to %d, not %u",
                                           SERVICE_GROUPS - 1, group);
}

static bool normalize_federate(struct call *call)
{
    uint32_t handle = unbox_handle(handle_argument(call));
    return check_federate_handle(call, handle) && reply_number(call, handle);
}

static bool normalize_class(struct call *call)
{
    const struct fom_class *class = class_argument(call);
    return class && reply_number(call, class->handle);
}

static bool normalize_object(struct call *call)
{
    uint32_t handle = unbox_handle(handle_argument(call));
    bool is_of_rti = handle >= FEDERATION_OBJECT && handle - FEDERATION_OBJECT <= call->federation->last_federate;
    return is_of_rti || (handle != 0 && handle <= call->federation->last_object)
               ? reply_number(call, handle)
               : refuse(call, E_INVALID_OBJECT_INSTANCE_HANDLE, "no object has had handle %u", handle);
}

const struct service support_services[] = {
    {CALL_GET_FEDERATE_HANDLE, JOINED, get_federate_handle},
    {CALL_GET_FEDERATE_NAME, JOINED, get_federate_name},
    {CALL_GET_OBJECT_CLASS_HANDLE, JOINED, get_class_handle},
    {CALL_GET_INTERACTION_CLASS_HANDLE, JOINED, get_class_handle},
    {CALL_GET_OBJECT_CLASS_NAME, JOINED, get_class_name},
    {CALL_GET_INTERACTION_CLASS_NAME, JOINED, get_class_name},
    {CALL_GET_ATTRIBUTE_HANDLE, JOINED, get_member_handle},
    {CALL_GET_PARAMETER_HANDLE, JOINED, get_member_handle},
    {CALL_GET_ATTRIBUTE_NAME, JOINED, get_member_name},
    {CALL_GET_PARAMETER_NAME, JOINED, get_member_name},
    {CALL_GET_KNOWN_OBJECT_CLASS_HANDLE, JOINED, get_known_class},
    {CALL_GET_OBJECT_INSTANCE_HANDLE, JOINED, get_object_handle},
    {CALL_GET_OBJECT_INSTANCE_NAME, JOINED, get_object_name},
    {CALL_GET_ORDER_TYPE, JOINED, get_order_type},
    {CALL_GET_ORDER_NAME, JOINED, get_order_name},
    {CALL_GET_TRANSPORTATION_TYPE_HANDLE, JOINED, get_transportation_handle},
    {CALL_GET_TRANSPORTATION_TYPE_NAME, JOINED, get_transportation_name},
    {CALL_GET_AVAILABLE_DIMENSIONS_FOR_OBJECT_CLASS, JOINED, get_available_dimensions},
    {CALL_GET_AVAILABLE_DIMENSIONS_FOR_INTERACTION_CLASS, JOINED, get_available_dimensions},
    {CALL_GET_DIMENSION_HANDLE, JOINED, get_dimension_handle},
    {CALL_GET_DIMENSION_NAME, JOINED, get_dimension_name},
    {CALL_GET_DIMENSION_UPPER_BOUND, JOINED, get_dimension_upper_bound},
    {CALL_NORMALIZE_SERVICE_GROUP, JOINED, normalize_service_group},
    {CALL_NORMALIZE_FEDERATE_HANDLE, JOINED, normalize_federate},
    {CALL_NORMALIZE_OBJECT_CLASS_HANDLE, JOINED, normalize_class},
    {CALL_NORMALIZE_INTERACTION_CLASS_HANDLE, JOINED, normalize_class},
    {CALL_NORMALIZE_OBJECT_INSTANCE_HANDLE, JOINED, normalize_object},
    {0},
};
