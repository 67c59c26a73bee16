/* Names, discoveries, advisories and transportation. */
#include "librtic/events/handlers.h"

static bool object_class_relevance(struct callback callback)
{
    rtic_object_class_advisory event = {{handle_in(callback)},
                                        callback.number == CALLBACK_START_REGISTRATION_FOR_OBJECT_CLASS};
    if (event.object_class.id == 0)
        return false;
    NOTIFY(callback.connection, object_class_relevance, &event);
    return true;
}

static bool interaction_relevance(struct callback callback)
{
    rtic_interaction_advisory event = {{handle_in(callback)}, callback.number == CALLBACK_TURN_INTERACTIONS_ON};
    if (event.interaction_class.id == 0)
        return false;
    NOTIFY(callback.connection, interaction_relevance, &event);
    return true;
}

static bool name_reservation(struct callback callback)
{
    const char *name = name_in(callback);
    rtic_name_reservation event = {&name, 1, callback.number == CALLBACK_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED};
    NOTIFY(callback.connection, name_reservation, &event);
    return true;
}

static bool multiple_name_reservation(struct callback callback)
{
    const Hla__Names *names = callback.arguments;
    rtic_name_reservation event = {(const char *const *)names->names, names->n_names,
                                   callback.number == CALLBACK_MULTIPLE_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED};
    NOTIFY(callback.connection, name_reservation, &event);
    return true;
}

static bool discover_object(struct callback callback)
{
    const Hla__Discovery *discovery = callback.arguments;
    rtic_discovery event = {
        .object = {unbox_handle(discovery->object)},
        .object_class = {unbox_handle(discovery->object_class)},
        .name = discovery->name,
        .producer = {unbox_handle(discovery->producer)},
    };
    if (event.object.id == 0 || event.object_class.id == 0)
        return false;
    NOTIFY(callback.connection, discover_object, &event);
    return true;
}

static bool advise_on_attributes(struct callback callback, byte_span object, const Hla__HandleSet *attributes,
                                 const char *rate)
{
    rtic_attribute_advisory event = {
        .object = {unbox_handle(object)},
        .relevant = callback.number != CALLBACK_ATTRIBUTES_OUT_OF_SCOPE &&
                    callback.number != CALLBACK_TURN_UPDATES_OFF_FOR_OBJECT_INSTANCE,
        .update_rate = rate,
    };
    event.attributes = read_handles(callback.connection, attributes, &event.attribute_count);
    if (event.object.id == 0 || !event.attributes)
        return false;
    if (callback.number == CALLBACK_ATTRIBUTES_IN_SCOPE || callback.number == CALLBACK_ATTRIBUTES_OUT_OF_SCOPE)
        NOTIFY(callback.connection, attribute_scope, &event);
    else
        NOTIFY(callback.connection, attribute_relevance, &event);
    return true;
}

static bool attribute_advisory(struct callback callback)
{
    const Hla__Members *advisory = callback.arguments;
    return advise_on_attributes(callback, advisory->subject, advisory->members, "");
}

static bool attribute_advisory_with_rate(struct callback callback)
{
    const Hla__MembersAndRate *advisory = callback.arguments;
    return advise_on_attributes(callback, advisory->subject, advisory->members, advisory->rate);
}

static bool provide_update(struct callback callback)
{
    const Hla__Members *request = callback.arguments;
    rtic_update_request event = {.object = {unbox_handle(request->subject)},
                                 .tag = {request->tag.data, request->tag.len}};
    event.attributes = read_handles(callback.connection, request->members, &event.attribute_count);
    if (event.object.id == 0 || !event.attributes)
        return false;
    NOTIFY(callback.connection, provide_attribute_value_update, &event);
    return true;
}

static bool attribute_transportation_changed(struct callback callback)
{
    const Hla__MembersAndHandle *change = callback.arguments;
    rtic_attribute_transportation event = {.object = {unbox_handle(change->subject)},
                                           .transportation = {unbox_handle(change->handle)}};
    event.attributes = read_handles(callback.connection, change->members, &event.attribute_count);
    if (event.object.id == 0 || event.transportation.id == 0 || !event.attributes)
        return false;
    NOTIFY(callback.connection, attribute_transportation_changed, &event);
    return true;
}

static bool interaction_transportation_changed(struct callback callback)
{
    const Hla__Member *change = callback.arguments;
    rtic_interaction_transportation event = {
        callback.connection->member.federate, {unbox_handle(change->subject)}, {unbox_handle(change->member)}};
    if (event.interaction_class.id == 0 || event.transportation.id == 0)
        return false;
    NOTIFY(callback.connection, interaction_transportation_changed, &event);
    return true;
}

static bool report_transportation(struct callback callback)
{
    const Hla__TransportationReport *report = callback.arguments;
    uint32_t subject = unbox_handle(report->subject), member = unbox_handle(report->member);
    rtic_transportation transportation = {unbox_handle(report->transportation)};
    if (subject == 0 || member == 0 || transportation.id == 0)
        return false;
    rtic_attribute_transportation of_attribute = {{subject}, &(rtic_attribute){member}, 1, transportation};
    rtic_interaction_transportation of_interaction = {{subject}, {member}, transportation};
    if (callback.number == CALLBACK_REPORT_ATTRIBUTE_TRANSPORTATION_TYPE)
        NOTIFY(callback.connection, report_attribute_transportation, &of_attribute);
    else
        NOTIFY(callback.connection, report_interaction_transportation, &of_interaction);
    return true;
}

event_handler *const object_handlers[STANDARD_CALLBACKS_END] = {
    [CALLBACK_START_REGISTRATION_FOR_OBJECT_CLASS] = object_class_relevance,
    [CALLBACK_STOP_REGISTRATION_FOR_OBJECT_CLASS] = object_class_relevance,
    [CALLBACK_TURN_INTERACTIONS_ON] = interaction_relevance,
    [CALLBACK_TURN_INTERACTIONS_OFF] = interaction_relevance,
    [CALLBACK_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED] = name_reservation,
    [CALLBACK_OBJECT_INSTANCE_NAME_RESERVATION_FAILED] = name_reservation,
    [CALLBACK_MULTIPLE_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED] = multiple_name_reservation,
    [CALLBACK_MULTIPLE_OBJECT_INSTANCE_NAME_RESERVATION_FAILED] = multiple_name_reservation,
    [CALLBACK_DISCOVER_OBJECT_INSTANCE] = discover_object,
    [CALLBACK_ATTRIBUTES_IN_SCOPE] = attribute_advisory,
    [CALLBACK_ATTRIBUTES_OUT_OF_SCOPE] = attribute_advisory,
    [CALLBACK_PROVIDE_ATTRIBUTE_VALUE_UPDATE] = provide_update,
    [CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE] = attribute_advisory,
    [CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE_WITH_RATE] = attribute_advisory_with_rate,
    [CALLBACK_TURN_UPDATES_OFF_FOR_OBJECT_INSTANCE] = attribute_advisory,
    [CALLBACK_CONFIRM_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE] = attribute_transportation_changed,
    [CALLBACK_REPORT_ATTRIBUTE_TRANSPORTATION_TYPE] = report_transportation,
    [CALLBACK_CONFIRM_INTERACTION_TRANSPORTATION_TYPE_CHANGE] = interaction_transportation_changed,
    [CALLBACK_REPORT_INTERACTION_TRANSPORTATION_TYPE] = report_transportation,
};
