/* Clause 9, second half: associating, subscribing and requesting with regions. */
#include "rtid/federation/negotiation.h"
#include "rtid/federation/requests.h"
#include "rtid/services/region_arguments.h"

static void plan_regions(const struct call *call, struct object *object, uint32_t attribute,
                         const struct attributes_and_regions *pair, bool associating)
{
    struct negotiation *negotiation = negotiation_open(object, attribute);
    vec_for_each (region, &pair->regions) {
        negotiation_remove_plans(negotiation, call->federate->handle, (*region)->handle);
        if (associating)
            vec_push(&negotiation->plans, (struct planned_region){call->federate->handle, (*region)->handle});
    }
}

/* An update region goes with ownership, so for the attributes that the federate does not own it is only planned. */
static void keep_owned(const struct call *call, struct object *object, struct region_pairs pairs, bool associating)
{
    for (size_t i = 0; i < pairs.count; i++) {
        handle_set *attributes = &pairs.items[i].attributes;
        uint32_t kept = 0;
        vec_for_each (attribute, attributes) {
            if (object_owner(object, *attribute) == call->federate->handle)
                attributes->items[kept++] = *attribute;
            else
                plan_regions(call, object, *attribute, &pairs.items[i], associating);
        }
        attributes->count = kept;
    }
    negotiations_tidy(object);
}

static bool change_association(struct call *call)
{
    const Hla__RegionPairs *arguments = call->arguments;
    bool associating = call->number == CALL_ASSOCIATE_REGIONS_FOR_UPDATES;
    const struct knowledge *knowledge = read_object(call, arguments->subject);
    struct region_pairs pairs;
    if (!knowledge ||
        !read_region_pairs(call, knowledge->class, arguments->pairs, associating ? TO_USE : TO_STOP_USING, &pairs))
        return false;
    keep_owned(call, knowledge->object, pairs, associating);
    (associating ? object_associate : object_unassociate)(call->federation, knowledge->object, pairs.items,
                                                          pairs.count);
    return true;
}

static enum region_purpose purpose_of(enum subscription_change change)
{
    return change == UNSUBSCRIBE ? TO_STOP_USING : TO_USE;
}

static bool apply(struct call *call, const struct fom_class *class, struct region_pairs pairs,
                  enum subscription_change change, const struct fom_update_rate *rate)
{
    if ((change != UNSUBSCRIBE && !check_subscribable(call, class)) ||
        !check_subscription_bound(call, call->federate->clock.frontier, E_RTI_INTERNAL_ERROR))
        return false;
    change_region_subscription(call->federate, class, pairs.items, pairs.count, change, rate);
    return true;
}

static bool change_attribute_subscription(struct call *call, byte_span boxed, const Hla__AttributesAndRegionsList *list,
                                          enum subscription_change change, const struct fom_update_rate *rate)
{
    const struct fom_class *class = read_class(call, OBJECT_CLASS, boxed);
    struct region_pairs pairs;
    return class && read_region_pairs(call, class, list, purpose_of(change), &pairs) &&
           apply(call, class, pairs, change, rate);
}

static bool subscribe_attributes(struct call *call)
{
    const Hla__SubscribeWithRegions *arguments = call->arguments;
    const struct fom_update_rate *rate;
    return read_update_rate(call, arguments->rate, &rate) &&
           change_attribute_subscription(call, arguments->object_class, arguments->pairs,
                                         arguments->active ? SUBSCRIBE : SUBSCRIBE_PASSIVELY, rate);
}

static bool unsubscribe_attributes(struct call *call)
{
    const Hla__RegionPairs *arguments = call->arguments;
    return change_attribute_subscription(call, arguments->subject, arguments->pairs, UNSUBSCRIBE, NULL);
}

static bool change_interaction_subscription(struct call *call, byte_span boxed, const Hla__HandleSet *regions,
                                            enum subscription_change change)
{
    const struct fom_class *class = read_class(call, INTERACTION_CLASS, boxed);
    struct attributes_and_regions pair = {.attributes = WHOLE_INTERACTION_SET};
    return class && read_interaction_regions(call, class, regions, purpose_of(change), &pair) &&
           apply(call, class, (struct region_pairs){&pair, 1}, change, NULL);
}

static bool subscribe_interactions(struct call *call)
{
    const Hla__SubscribeInteractionWithRegions *arguments = call->arguments;
    return change_interaction_subscription(call, arguments->interaction_class, arguments->regions,
                                           arguments->active ? SUBSCRIBE : SUBSCRIBE_PASSIVELY);
}

static bool unsubscribe_interactions(struct call *call)
{
    const Hla__Members *arguments = call->arguments;
    return change_interaction_subscription(call, arguments->subject, arguments->members, UNSUBSCRIBE);
}

static bool request_updates(struct call *call)
{
    const Hla__RequestWithRegions *arguments = call->arguments;
    const struct fom_class *class = read_class(call, OBJECT_CLASS, arguments->object_class);
    struct region_pairs pairs;
    if (!class || !read_region_pairs(call, class, arguments->pairs, TO_USE, &pairs))
        return false;
    request_region_update(call->federate, class, pairs.items, pairs.count, arguments->tag);
    return true;
}

const struct service region_use_services[] = {
    {CALL_ASSOCIATE_REGIONS_FOR_UPDATES, JOINED, change_association},
    {CALL_UNASSOCIATE_REGIONS_FOR_UPDATES, JOINED, change_association},
    {CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS, JOINED, subscribe_attributes},
    {CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS_AND_RATE, JOINED, subscribe_attributes},
    {CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS, JOINED, unsubscribe_attributes},
    {CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS, JOINED, subscribe_interactions},
    {CALL_UNSUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS, JOINED, unsubscribe_interactions},
    {CALL_REQUEST_ATTRIBUTE_VALUE_UPDATE_WITH_REGIONS, JOINED, request_updates},
    {0},
};
