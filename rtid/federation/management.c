#include "rtid/federation/management.h"

#include "rtid/federation/audience.h"
#include "rtid/federation/filters.h"
#include "rtid/federation/inbox.h"
#include "rtid/federation/names.h"
#include "rtid/federation/ownership.h"
#include "rtid/federation/region.h"
#include "rtid/federation/removal.h"

void management_init(struct federation *federation)
{
    const struct fom *fom = federation->fom;
    federation->management = (struct management){
        .interactions = fom_class_named(fom, INTERACTION_CLASS, "HLAmanager"),
        .service_report =
            fom_class_named(fom, INTERACTION_CLASS, "HLAmanager.HLAfederate.HLAreport.HLAreportServiceInvocation"),
        .federate_class = fom_class_named(fom, OBJECT_CLASS, "HLAmanager.HLAfederate"),
        .federation_class = fom_class_named(fom, OBJECT_CLASS, "HLAmanager.HLAfederation"),
    };
}

void management_free(struct federation *federation)
{
    struct management *management = &federation->management;
    if (management->object)
        object_finish(federation, management->object);
    if (management->producer)
        producer_release(federation, management->producer);
    vec_for_each (request, &management->requests)
        vec_free(&request->attributes);
    vec_free(&management->requests);
    vec_free(&management->changed_federates);
}

static struct producer *producer_of(struct federation *federation)
{
    if (!federation->management.producer)
        federation->management.producer = producer_create(federation, RTI_ITSELF, "");
    return federation->management.producer;
}

struct object *management_register(struct federation *federation, uint32_t handle, const struct fom_class *class,
                                   const char *name, const handle_set *attributes)
{
    struct object *object = object_create(federation, handle, class, producer_of(federation));
    object->name = name_use_for_rti(federation, name, object);
    const struct instance_attribute owned = {.owner = RTI_ITSELF, .transportation = TRANSPORTATION_RELIABLE};
    *object_attribute(object, FOM_PRIVILEGE_TO_DELETE) = owned;
    vec_for_each (attribute, attributes)
        *object_attribute(object, *attribute) = owned;
    return object;
}

static struct message begin_message(struct federation *federation, enum message_kind kind, struct object *object,
                                    const struct fom_class *class)
{
    return (struct message){.kind = kind,
                            .sender = producer_of(federation),
                            .arrival = ++federation->arrivals,
                            .class = class,
                            .object = object,
                            .time = NEVER,
                            .transportation = TRANSPORTATION_RELIABLE};
}

void management_remove(struct federation *federation, struct object *object)
{
    struct message message = begin_message(federation, MESSAGE_REMOVAL, object, object->class);
    TELL_FILTERS(federation, object_changed, object);
    ownership_end(federation, object);
    object->removal = &message;
    removal_finish(federation, object);
}

static bool admits(const struct region *region, const char *dimension_name, uint32_t point)
{
    const struct version *version =
        history_at(region->histories[ROLE_SUBSCRIPTION], clock_position(&region->owner->clock));
    uint32_t at = handle_set_find(region_dimensions(region),
                                  fom_dimension_named(region->federation->fom, dimension_name)->handle);
    return version && (at == UINT32_MAX || (version->ranges[at].lower <= point && point < version->ranges[at].upper));
}

static bool reaches(const struct subscription *subscription, struct addressing addressing)
{
    if (subscription->listed_as_plain || addressing.federate == 0)
        return true;
    list_for_each (region, &subscription->federate->regions, struct region, in_owner)
        vec_for_each (use, &region->uses)
            if (use->subscription == subscription && admits(region, "HLAfederate", addressing.federate) &&
                (!addressing.has_service_group || admits(region, "HLAserviceGroup", addressing.service_group)))
                return true;
    return false;
}

static bool is_addressed(const struct listener *listener, struct addressing addressing)
{
    const struct federate *federate = listener->federate;
    if (addressing.edition != ANY_EDITION && (addressing.edition == EDITION_2010) != federate->peer->is_of_2010)
        return false;
    for (const struct fom_class *class = listener->class; class; class = class->parent) {
        const struct subscription *subscription = subscription_of(federate, class);
        if (subscription && reaches(subscription, addressing))
            return true;
    }
    return false;
}

void management_send(struct federation *federation, struct object *object, const struct fom_class *class,
                     byte_span values, const handle_set *handles, struct addressing addressing)
{
    struct message message = begin_message(federation, object ? MESSAGE_UPDATE : MESSAGE_INTERACTION, object, class);
    message.values = values;
    message.handles = handles->items;
    message.value_count = handles->count;
    audience_find(federation, &message, NULL);
    vec_for_each (listener, &federation->audience)
        if (is_addressed(listener, addressing) &&
            (listener->knows_object || inbox_admit(listener->federate, &message, listener->federate->clock.frontier)))
            inbox_post(listener->federate, &message, listener_rendition(listener, &message, ORDER_RECEIVE));
}

bool management_is_wanted(const struct federation *federation, const struct fom_class *class)
{
    for (; class; class = class->parent)
        if (class_state(federation, class)->subscriptions.count > 0)
            return true;
    return false;
}
