/* Clause 5: publishing and subscribing. */
#include "rtid/services/arguments.h"

struct declared {
    const struct fom_class *class;
    handle_set attributes;
};

static bool read_class_attributes(struct call *call, byte_span class, const Hla__HandleSet *set,
                                  struct declared *declared)
{
    declared->class = read_class(call, OBJECT_CLASS, class);
    return declared->class && read_attributes(call, declared->class, set, &declared->attributes);
}

static const struct fom_class *read_whole_class(struct call *call, enum class_kind kind)
{
    return read_class(call, kind, ((const Hla__Handle *)call->arguments)->handle);
}

static bool unpublish_attributes(struct call *call, const struct fom_class *class, const handle_set *attributes)
{
    const struct object *obstacle = unpublish_obstacle(call->federate, class, attributes);
    if (obstacle)
        return refuse(call, E_OWNERSHIP_ACQUISITION_PENDING, "\"%s\" must first cancel its acquisition for \"%s\"",
                      call->federate->name, object_name(obstacle));
    unpublish(call->federate, class, attributes);
    return true;
}

static bool change_attribute_publication(struct call *call)
{
    const Hla__Members *arguments = call->arguments;
    struct declared declared;
    if (!read_class_attributes(call, arguments->subject, arguments->members, &declared))
        return false;
    if (call->number == CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES)
        return unpublish_attributes(call, declared.class, &declared.attributes);
    publish(call->federate, declared.class, &declared.attributes);
    return true;
}

static bool unpublish_object_class(struct call *call)
{
    const struct fom_class *class = read_whole_class(call, OBJECT_CLASS);
    return class && unpublish_attributes(call, class, &class->members);
}

static bool change_interaction_publication(struct call *call)
{
    const struct fom_class *class = read_whole_class(call, INTERACTION_CLASS);
    if (class)
        (call->number == CALL_PUBLISH_INTERACTION_CLASS ? publish : unpublish)(call->federate, class,
                                                                               &WHOLE_INTERACTION_SET);
    return class;
}

static enum subscription_change change_made_by(enum call_number number)
{
    switch (number) {
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES:
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_RATE:
    case CALL_SUBSCRIBE_INTERACTION_CLASS:
        return SUBSCRIBE;
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY:
    case CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY_WITH_RATE:
    case CALL_SUBSCRIBE_INTERACTION_CLASS_PASSIVELY:
        return SUBSCRIBE_PASSIVELY;
    default:
        return UNSUBSCRIBE;
    }
}

static bool apply(struct call *call, const struct fom_class *class, const handle_set *attributes,
                  const struct fom_update_rate *rate)
{
    enum subscription_change change = change_made_by(call->number);
    if (change != UNSUBSCRIBE && !check_subscribable(call, class))
        return false;
    bool needs_replay = change != UNSUBSCRIBE && call->federation->switches[SWITCH_DELAY_SUBSCRIPTION_EVALUATION];
    if (needs_replay && !check_subscription_bound(call, call->federate->clock.frontier, E_RTI_INTERNAL_ERROR))
        return false;
    change_subscription(call->federate, class, attributes, change, rate);
    return true;
}

static bool change_attribute_subscription(struct call *call)
{
    const Hla__Members *arguments = call->arguments;
    struct declared declared;
    return read_class_attributes(call, arguments->subject, arguments->members, &declared) &&
           apply(call, declared.class, &declared.attributes, NULL);
}

static bool subscribe_with_rate(struct call *call)
{
    const Hla__MembersAndRate *arguments = call->arguments;
    const struct fom_update_rate *rate;
    struct declared declared;
    return read_class_attributes(call, arguments->subject, arguments->members, &declared) &&
           read_update_rate(call, arguments->rate, &rate) && apply(call, declared.class, &declared.attributes, rate);
}

static bool unsubscribe_object_class(struct call *call)
{
    const struct fom_class *class = read_whole_class(call, OBJECT_CLASS);
    return class && apply(call, class, &class->members, NULL);
}

static bool change_interaction_subscription(struct call *call)
{
    const struct fom_class *class = read_whole_class(call, INTERACTION_CLASS);
    return class && apply(call, class, &WHOLE_INTERACTION_SET, NULL);
}

const struct service declaration_services[] = {
    {CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES, JOINED, change_attribute_publication},
    {CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES, JOINED, change_attribute_publication},
    {CALL_UNPUBLISH_OBJECT_CLASS, JOINED, unpublish_object_class},
    {CALL_PUBLISH_INTERACTION_CLASS, JOINED, change_interaction_publication},
    {CALL_UNPUBLISH_INTERACTION_CLASS, JOINED, change_interaction_publication},
    {CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES, JOINED, change_attribute_subscription},
    {CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY, JOINED, change_attribute_subscription},
    {CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES, JOINED, change_attribute_subscription},
    {CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_RATE, JOINED, subscribe_with_rate},
    {CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY_WITH_RATE, JOINED, subscribe_with_rate},
    {CALL_UNSUBSCRIBE_OBJECT_CLASS, JOINED, unsubscribe_object_class},
    {CALL_SUBSCRIBE_INTERACTION_CLASS, JOINED, change_interaction_subscription},
    {CALL_SUBSCRIBE_INTERACTION_CLASS_PASSIVELY, JOINED, change_interaction_subscription},
    {CALL_UNSUBSCRIBE_INTERACTION_CLASS, JOINED, change_interaction_subscription},
    {0},
};
