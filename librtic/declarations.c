#include "librtic/settling.h"

rtic_status rtic_publish_attributes(rtic_connection *connection, rtic_object_class object_class,
                                    const rtic_attribute *attributes, size_t attribute_count)
{
    return call_with_members(connection, CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES, object_class.id, attributes,
                             attribute_count, NULL);
}

/* Unpublishing gives up ownership. */
static struct call begin_unpublishing(rtic_connection *connection, enum call_number number)
{
    struct call call = call_begin(connection, number);
    call_follow_datagrams(&call);
    if (call_ok(&call))
        settling_write_all(connection);
    return call;
}

rtic_status rtic_unpublish_attributes(rtic_connection *connection, rtic_object_class object_class,
                                      const rtic_attribute *attributes, size_t attribute_count)
{
    LOCKED(connection);
    struct call call = begin_unpublishing(connection, CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES);
    return call_finish(&call, call_members(&call, object_class.id, attributes, attribute_count, NULL));
}

rtic_status rtic_unpublish_object_class(rtic_connection *connection, rtic_object_class object_class)
{
    LOCKED(connection);
    struct call call = begin_unpublishing(connection, CALL_UNPUBLISH_OBJECT_CLASS);
    return call_finish(&call, HANDLE_ARGUMENT(object_class.id));
}

rtic_status rtic_publish_interaction_class(rtic_connection *connection, rtic_interaction_class interaction_class)
{
    return call_with_handle(connection, CALL_PUBLISH_INTERACTION_CLASS, interaction_class.id);
}

rtic_status rtic_unpublish_interaction_class(rtic_connection *connection, rtic_interaction_class interaction_class)
{
    return call_with_handle(connection, CALL_UNPUBLISH_INTERACTION_CLASS, interaction_class.id);
}

static rtic_status subscribe_with_rate(struct call *call, rtic_object_class object_class,
                                       const rtic_attribute *attributes, size_t attribute_count,
                                       const rtic_subscribe_options *options)
{
    call->number = options->passive ? CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY_WITH_RATE
                                    : CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_RATE;
    Hla__MembersAndRate arguments = HLA__MEMBERS_AND_RATE__INIT;
    arguments.subject = BOXED_HANDLE(object_class.id);
    arguments.members = call_handles(call, attributes, attribute_count, "attributes");
    arguments.rate = (char *)options->update_rate;
    return call_finish(call, &arguments.base);
}

rtic_status rtic_subscribe_attributes_sized(rtic_connection *connection, rtic_object_class object_class,
                                            const rtic_attribute *attributes, size_t attribute_count,
                                            const rtic_subscribe_options *options, size_t options_size)
{
    struct call call = call_begin(connection, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES);
    rtic_subscribe_options chosen = {0};
    call_options(&call, &chosen, sizeof chosen, options, options_size);
    if (!call_ok(&call))
        return call.status;
    if (chosen.region_count == 0 && chosen.update_rate)
        return subscribe_with_rate(&call, object_class, attributes, attribute_count, &chosen);
    if (chosen.region_count == 0) {
        enum call_number number = chosen.passive ? CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY : call.number;
        return call_with_members(connection, number, object_class.id, attributes, attribute_count, NULL);
    }
    call.number = CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS;
    rtic_attribute_regions pair = {attributes, attribute_count, chosen.regions, chosen.region_count};
    Hla__SubscribeWithRegions arguments = HLA__SUBSCRIBE_WITH_REGIONS__INIT;
    arguments.object_class = BOXED_HANDLE(object_class.id);
    arguments.pairs = call_pairs(&call, &pair, 1);
    arguments.active = !chosen.passive;
    if (chosen.update_rate) {
        call.number = CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS_AND_RATE;
        arguments.rate = (char *)chosen.update_rate;
    }
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_subscribe_interaction_class_sized(rtic_connection *connection,
                                                   rtic_interaction_class interaction_class,
                                                   const rtic_subscribe_options *options, size_t options_size)
{
    struct call call = call_begin(connection, CALL_SUBSCRIBE_INTERACTION_CLASS);
    rtic_subscribe_options chosen = {0};
    call_options(&call, &chosen, sizeof chosen, options, options_size);
    if (chosen.update_rate)
        call_fail(&call, RTIC_E_INVALID_ARGUMENT, "only attributes have an update rate");
    if (chosen.region_count == 0) {
        if (chosen.passive)
            call.number = CALL_SUBSCRIBE_INTERACTION_CLASS_PASSIVELY;
        return call_finish(&call, HANDLE_ARGUMENT(interaction_class.id));
    }
    call.number = CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS;
    Hla__SubscribeInteractionWithRegions arguments = HLA__SUBSCRIBE_INTERACTION_WITH_REGIONS__INIT;
    arguments.interaction_class = BOXED_HANDLE(interaction_class.id);
    arguments.active = !chosen.passive;
    arguments.regions = call_handles(&call, chosen.regions, chosen.region_count, "regions");
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_unsubscribe_attributes(rtic_connection *connection, rtic_object_class object_class,
                                        const rtic_attribute *attributes, size_t attribute_count)
{
    return call_with_members(connection, CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES, object_class.id, attributes,
                             attribute_count, NULL);
}

rtic_status rtic_unsubscribe_object_class(rtic_connection *connection, rtic_object_class object_class)
{
    return call_with_handle(connection, CALL_UNSUBSCRIBE_OBJECT_CLASS, object_class.id);
}

rtic_status rtic_unsubscribe_interaction_class(rtic_connection *connection, rtic_interaction_class interaction_class)
{
    return call_with_handle(connection, CALL_UNSUBSCRIBE_INTERACTION_CLASS, interaction_class.id);
}

rtic_status rtic_unsubscribe_attributes_with_regions(rtic_connection *connection, rtic_object_class object_class,
                                                     const rtic_attribute *attributes, size_t attribute_count,
                                                     const rtic_region *regions, size_t region_count)
{
    rtic_attribute_regions pair = {attributes, attribute_count, regions, region_count};
    return call_with_pairs(connection, CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS, object_class.id, &pair,
                           1);
}

rtic_status rtic_unsubscribe_interaction_class_with_regions(rtic_connection *connection,
                                                            rtic_interaction_class interaction_class,
                                                            const rtic_region *regions, size_t region_count)
{
    return call_with_members(connection, CALL_UNSUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS, interaction_class.id, regions,
                             region_count, NULL);
}

rtic_status rtic_publish_directed_interactions(rtic_connection *connection, rtic_object_class object_class,
                                               const rtic_interaction_class *interaction_classes,
                                               size_t interaction_class_count)
{
    return call_with_members(connection, CALL_PUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS, object_class.id,
                             interaction_classes, interaction_class_count, NULL);
}

rtic_status rtic_unpublish_directed_interactions(rtic_connection *connection, rtic_object_class object_class,
                                                 const rtic_interaction_class *interaction_classes,
                                                 size_t interaction_class_count)
{
    return call_with_members(connection, CALL_UNPUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET, object_class.id,
                             interaction_classes, interaction_class_count, NULL);
}

rtic_status rtic_unpublish_all_directed_interactions(rtic_connection *connection, rtic_object_class object_class)
{
    return call_with_handle(connection, CALL_UNPUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS, object_class.id);
}

rtic_status rtic_subscribe_directed_interactions(rtic_connection *connection, rtic_object_class object_class,
                                                 const rtic_interaction_class *interaction_classes,
                                                 size_t interaction_class_count, bool universally)
{
    enum call_number number = universally ? CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_UNIVERSALLY
                                          : CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS;
    return call_with_members(connection, number, object_class.id, interaction_classes, interaction_class_count, NULL);
}

rtic_status rtic_unsubscribe_directed_interactions(rtic_connection *connection, rtic_object_class object_class,
                                                   const rtic_interaction_class *interaction_classes,
                                                   size_t interaction_class_count)
{
    return call_with_members(connection, CALL_UNSUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET, object_class.id,
                             interaction_classes, interaction_class_count, NULL);
}

rtic_status rtic_unsubscribe_all_directed_interactions(rtic_connection *connection, rtic_object_class object_class)
{
    return call_with_handle(connection, CALL_UNSUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS, object_class.id);
}
