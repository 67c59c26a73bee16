#include "rtid/services/arguments.h"

#include <string.h>

#include "rtid/federation/directed.h"

static const char *const kind_names[CLASS_KINDS] = {"object", "interaction"};

static const struct fom_class *find_class(struct call *call, enum class_kind kind, byte_span boxed,
                                          enum exception exception)
{
    const struct fom_class *class = fom_class(call->federation->fom, kind, unbox_handle(boxed));
    if (!class)
        set_refusal(call, exception, "federation \"%s\" has no %s class with handle %u", call->federation->name,
                    kind_names[kind], unbox_handle(boxed));
    return class;
}

const struct fom_class *read_class(struct call *call, enum class_kind kind, byte_span boxed)
{
    return find_class(call, kind, boxed,
                      kind == OBJECT_CLASS ? E_OBJECT_CLASS_NOT_DEFINED : E_INTERACTION_CLASS_NOT_DEFINED);
}

const struct fom_class *read_class_for_support(struct call *call, enum class_kind kind, byte_span boxed)
{
    return find_class(call, kind, boxed,
                      kind == OBJECT_CLASS ? E_INVALID_OBJECT_CLASS_HANDLE : E_INVALID_INTERACTION_CLASS_HANDLE);
}

void refuse_member(struct call *call, const struct fom_class *class, uint32_t member)
{
    bool is_object = class->kind == OBJECT_CLASS;
    enum exception exception = is_object ? E_ATTRIBUTE_NOT_DEFINED : E_INTERACTION_PARAMETER_NOT_DEFINED;
    const char *noun = is_object ? "attribute" : "parameter";
    const struct fom_member *elsewhere = fom_member(call->federation->fom, class->kind, member);
    if (elsewhere)
        set_refusal(call, exception, "%s %s belongs to another class than %s", noun, elsewhere->name, class->name);
    else
        set_refusal(call, exception, "%s has no %s with handle %u", class->name, noun, member);
}

handle_set read_handles(struct call *call, const Hla__HandleSet *set)
{
    uint32_t count = set ? (uint32_t)set->n_handles : 0;
    handle_set handles = {.items = call_alloc(call, count, sizeof(uint32_t)), .count = count, .capacity = count};
    for (uint32_t i = 0; i < count; i++)
        handles.items[i] = unbox_handle(set->handles[i]);
    handle_set_sort(&handles);
    return handles;
}

bool read_attributes(struct call *call, const struct fom_class *class, const Hla__HandleSet *set,
                     handle_set *attributes)
{
    *attributes = read_handles(call, set);
    vec_for_each (attribute, attributes)
        if (!check_member(call, class, *attribute))
            return false;
    return true;
}

void refuse_unowned(struct call *call, const struct object *object, uint32_t attribute)
{
    set_refusal(call, E_ATTRIBUTE_NOT_OWNED, "\"%s\" does not own attribute %s of object \"%s\"", call->federate->name,
                fom_member(call->federation->fom, OBJECT_CLASS, attribute)->name, object_name(object));
}

bool check_all_owned(struct call *call, struct object *object, const handle_set *attributes)
{
    vec_for_each (attribute, attributes)
        if (!read_owned(call, object, *attribute))
            return false;
    return true;
}

void refuse_object(struct call *call, uint32_t object)
{
    set_refusal(call, E_OBJECT_INSTANCE_NOT_KNOWN,
                "\"%s\" knows no object with handle %u: it was deleted, or never registered or discovered",
                call->federate->name, object);
}

struct publication *read_publication(struct call *call, enum class_kind kind, byte_span boxed)
{
    const struct fom_class *class = read_class(call, kind, boxed);
    struct publication *publication = class ? publication_of(call->federate, class) : NULL;
    if (class && !publication)
        set_refusal(call, kind == OBJECT_CLASS ? E_OBJECT_CLASS_NOT_PUBLISHED : E_INTERACTION_CLASS_NOT_PUBLISHED,
                    "\"%s\" must first publish %s", call->federate->name, class->name);
    return publication;
}

struct publication *read_manner_of_sending(struct call *call, byte_span boxed)
{
    const struct fom_class *class = fom_class(call->federation->fom, INTERACTION_CLASS, unbox_handle(boxed));
    struct publication *manner = class ? manner_of_sending(call->federate, class) : NULL;
    return manner ? manner : read_publication(call, INTERACTION_CLASS, boxed);
}

const struct fom_dimension *read_dimension(struct call *call, byte_span boxed)
{
    const struct fom_dimension *dimension = fom_dimension(call->federation->fom, unbox_handle(boxed));
    if (!dimension)
        set_refusal(call, E_INVALID_DIMENSION_HANDLE, "federation \"%s\" has no dimension with handle %u",
                    call->federation->name, unbox_handle(boxed));
    return dimension;
}

struct region *read_any_region(struct call *call, byte_span boxed)
{
    struct region *region = map_get(&call->federation->regions, unbox_handle(boxed));
    if (!region)
        set_refusal(call, E_INVALID_REGION, "there is no region with handle %u: it was deleted, or never created",
                    unbox_handle(boxed));
    return region;
}

struct region *read_own_region(struct call *call, byte_span boxed)
{
    struct region *region = read_any_region(call, boxed);
    if (!region || region->owner == call->federate)
        return region;
    set_refusal(call, E_REGION_NOT_CREATED_BY_THIS_FEDERATE, "region %u belongs to \"%s\"", region->handle,
                region->owner->name);
    return NULL;
}

/* A call may raise only the exceptions that the standard lists for it: a stock client knows no others. */
static enum exception if_listed(bool is_listed, enum exception exception)
{
    return is_listed ? exception : E_RTI_INTERNAL_ERROR;
}

bool check_federate_handle(struct call *call, uint32_t handle)
{
    return (handle != 0 && handle <= call->federation->last_federate) ||
           refuse(call,
                  if_listed(call->number != CALL_QUERY_INTERACTION_TRANSPORTATION_TYPE, E_INVALID_FEDERATE_HANDLE),
                  "no federate of \"%s\" has had handle %u", call->federation->name, handle);
}

bool read_resign_action(struct call *call, enum resign_action *action)
{
    uint32_t number = ((const Hla__Number *)call->arguments)->value;
    *action = (enum resign_action)number;
    return number < RESIGN_ACTIONS ||
           refuse(call, if_listed(call->number == CALL_RESIGN_FEDERATION_EXECUTION, E_INVALID_RESIGN_ACTION),
                  "the resign actions are 0 to %d, not %u", RESIGN_ACTIONS - 1, number);
}

static bool read_time_value(struct call *call, byte_span boxed, logical_time *time, enum exception exception,
                            const char *noun)
{
    enum time_type type = call->federation->coordinator.type;
    uint64_t bits;
    if (!unbox_u64(boxed, &bits))
        return refuse(call, exception, "a %s must be the 8 bytes of an %s", noun, time_type_name(type));
    return time_from_bits(type, bits, time) ||
           refuse(call, exception, "a %s must be finite and not negative, but this %s is %s", noun,
                  time_type_name(type), TIME_TEXT(call, bits));
}

bool read_time(struct call *call, byte_span boxed, logical_time *time)
{
    return read_time_value(call, boxed, time, E_INVALID_LOGICAL_TIME, "time");
}

bool read_lookahead(struct call *call, byte_span boxed, logical_time *lookahead)
{
    return read_time_value(call, boxed, lookahead, E_INVALID_LOOKAHEAD, "lookahead");
}

bool read_order(struct call *call, Hla__OrderType sent, enum order_type *order)
{
    *order = sent == HLA__ORDER_TYPE__TIMESTAMP ? ORDER_TIMESTAMP : ORDER_RECEIVE;
    return (int)sent == (int)*order ||
           refuse(call, if_listed(call->number == CALL_GET_ORDER_NAME, E_INVALID_ORDER_TYPE),
                  "the order types are 0 (receive) and 1 (timestamp), not %d", (int)sent);
}

const struct fom_transportation *read_transportation(struct call *call, byte_span boxed)
{
    uint32_t handle = unbox_handle(boxed);
    const struct fom_transportation *type = fom_transportation(call->federation->fom, handle);
    if (!type)
        set_refusal(call, E_INVALID_TRANSPORTATION_TYPE_HANDLE, "no transportation has handle %u", handle);
    return type;
}

bool read_update_rate(struct call *call, const char *designator, const struct fom_update_rate **rate)
{
    *rate = NULL;
    if (*designator == '\0' || strcmp(designator, "HLAdefault") == 0 || strcmp(designator, "HLAdefaultUpdateRate") == 0)
        return true;
    const struct fom_update_rate *named = fom_update_rate_named(call->federation->fom, designator);
    if (!named)
        return refuse(call, E_INVALID_UPDATE_RATE_DESIGNATOR, "the object model has no update rate \"%s\"", designator);
    if (named->rate > 0)
        *rate = named;
    return true;
}

bool check_subscribable(struct call *call, const struct fom_class *class)
{
    return class != call->federation->management.service_report ||
           !call->federate->switches[SWITCH_SERVICE_REPORTING] ||
           refuse(call, E_FEDERATE_SERVICE_INVOCATIONS_ARE_BEING_REPORTED_VIA_MOM,
                  "\"%s\" must first turn its own service reporting off", call->federate->name);
}

bool check_subscription_bound(struct call *call, time_bound from, enum exception exception)
{
    const struct federation *federation = call->federation;
    if (federation->settings.ddm_timing != DDM_BOUNDED || !call->federate->clock.constrained ||
        from >= federation->routed_until)
        return true;
    return refuse(call, exception,
                  "with ddm-timing = bounded a subscription cannot change as of %s, because messages up to %s have "
                  "been routed; announce the change further ahead, or use ddm-timing = synchronized",
                  TIME_TEXT(call, bound_time(from)), TIME_TEXT(call, bound_time(federation->routed_until)));
}
