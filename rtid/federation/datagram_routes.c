#include "rtid/federation/datagram_routes.h"

#include "proto/excerpt.h"
#include "rtid/federation/federation.h"

static bool suits_datagrams(const struct federate *federate, const struct fom_class *class, uint32_t transportation)
{
    return transportation == TRANSPORTATION_BEST_EFFORT && !class_state(federate->federation, class)->causal;
}

static bool attribute_is_routed(const struct federate *federate, const struct object *object, uint32_t attribute)
{
    return suits_datagrams(federate, object->class, object_attribute(object, attribute)->transportation);
}

static bool interaction_is_routed(const struct federate *federate, const struct publication *publication)
{
    return suits_datagrams(federate, publication->class, publication->transportation);
}

static void announce(struct federate *federate, const Hla__DatagramRoute *route)
{
    if (federate->peer->offer_datagrams(federate->peer))
        call_back(federate->peer, CALLBACK_ROUTE_DATAGRAMS, &route->base);
}

static void route_object(struct federate *federate, uint32_t handle, bool changed)
{
    const struct knowledge *knowledge = knowledge_of(federate, handle);
    if (!knowledge)
        return;
    const struct object *object = knowledge->object;
    uint32_t *routed = scratch_alloc(federate->federation, object->class->members.count * sizeof *routed), count = 0;
    vec_for_each (attribute, &object->class->members)
        if (object_owner(object, *attribute) == federate->handle && attribute_is_routed(federate, object, *attribute))
            routed[count++] = *attribute;
    if (count == 0 && !changed)
        return;
    Hla__DatagramRoute route = HLA__DATAGRAM_ROUTE__INIT;
    route.object = BOXED_HANDLE(handle);
    route.attributes = allocated(box_handle_set(&federate->federation->executive->scratch, routed, count));
    announce(federate, &route);
}

void datagram_routes_follow_ownership(struct federate *federate, const struct object *object, bool lost)
{
    if (federate->peer->wants_datagrams)
        route_object(federate, object->handle, lost);
}

static void route_interaction(struct federate *federate, uint32_t class, bool changed)
{
    const struct publication *publication = map_get(&federate->publications[INTERACTION_CLASS], class);
    Hla__DatagramRoute route = HLA__DATAGRAM_ROUTE__INIT;
    route.interaction_class = BOXED_HANDLE(class);
    route.best_effort = publication && interaction_is_routed(federate, publication);
    if (route.best_effort || changed)
        announce(federate, &route);
}

static bool expects_best_effort(const struct subscription *subscription)
{
    const struct fom_class *class = subscription->class;
    const struct federate *federate = subscription->federate;
    if (class->kind == INTERACTION_CLASS)
        return suits_datagrams(federate, class, class->transportation);
    vec_for_each (attribute, &class->members)
        if (interest_in(subscription, *attribute) &&
            suits_datagrams(federate, class,
                            fom_member(federate->federation->fom, OBJECT_CLASS, *attribute)->transportation))
            return true;
    return false;
}

/* Otherwise the first best-effort delivery would start the negotiation. */
static void prepare_subscriber(struct federate *federate, enum class_kind kind, uint32_t class)
{
    const struct subscription *subscription = map_get(&federate->subscriptions[kind], class);
    if (subscription && expects_best_effort(subscription))
        federate->peer->offer_datagrams(federate->peer);
}

void datagram_routes_renew(struct federate *federate)
{
    if (!federate->peer->wants_datagrams)
        return;
    map_for_each (knowledge, &federate->known, const struct knowledge)
        if (object_has_owner(knowledge->object, federate->handle))
            route_object(federate, knowledge->object->handle, false);
    map_for_each (publication, &federate->publications[INTERACTION_CLASS], const struct publication)
        route_interaction(federate, publication->class->handle, false);
}

void datagram_routes_follow_call(struct federate *federate, enum call_number number, byte_span arguments,
                                 byte_span result)
{
    switch (number) {
    case CALL_REGISTER_OBJECT_INSTANCE:
    case CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME:
    case CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS:
    case CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME_AND_REGIONS:
        route_object(federate, subject_of(result), false);
        break;
    case CALL_REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE:
        route_object(federate, subject_of(arguments), true);
        break;
    case CALL_PUBLISH_INTERACTION_CLASS:
        route_interaction(federate, subject_of(arguments), false);
        break;
    case CALL_UNPUBLISH_INTERACTION_CLASS:
    case CALL_REQUEST_INTERACTION_TRANSPORTATION_TYPE_CHANGE:
        route_interaction(federate, subject_of(arguments), true);
        break;
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES:
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_RATE:
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY:
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY_WITH_RATE:
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS:
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS_AND_RATE:
        prepare_subscriber(federate, OBJECT_CLASS, subject_of(arguments));
        break;
    case CALL_SUBSCRIBE_INTERACTION_CLASS:
    case CALL_SUBSCRIBE_INTERACTION_CLASS_PASSIVELY:
    case CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS:
        prepare_subscriber(federate, INTERACTION_CLASS, subject_of(arguments));
        break;
    default:
        break;
    }
}

/* The services take the last of a repeated field, and so would not serve what has been checked here. */
static bool repeats_a_field(byte_span arguments)
{
    unsigned subjects = 0, maps = 0;
    for (struct field field; arguments.len > 0 && any_field_take(&arguments, &field);) {
        subjects += field.number == DELIVERY_SUBJECT;
        maps += field.number == DELIVERY_VALUES;
    }
    return subjects > 1 || maps > 1;
}

bool datagram_routes_allow(const struct federate *federate, enum call_number number, byte_span arguments)
{
    if (repeats_a_field(arguments))
        return false;
    if (number == CALL_SEND_INTERACTION || number == CALL_SEND_INTERACTION_WITH_REGIONS) {
        const struct publication *publication =
            map_get(&federate->publications[INTERACTION_CLASS], subject_of(arguments));
        return !publication || interaction_is_routed(federate, publication);
    }
    if (number != CALL_UPDATE_ATTRIBUTE_VALUES)
        return false;
    const struct knowledge *knowledge = knowledge_of(federate, subject_of(arguments));
    values_for_each (entry, arguments)
        if (knowledge && object_owner(knowledge->object, entry.handle) == federate->handle &&
            !attribute_is_routed(federate, knowledge->object, entry.handle))
            return false;
    return true;
}
