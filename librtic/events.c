/* The callbacks that carry no attribute or parameter values. */
#include "librtic/events.h"

#include "librtic/logical_time.h"

/* A callback as protobuf-c has decoded it. One function serves those that differ only in their number. */
struct callback {
    rtic_connection *connection;
    enum callback_number number;
    const void *arguments;
};

/* Returns an array that serves for any kind of handle, or NULL on failure. */
static const void *read_handles(rtic_connection *connection, const Hla__HandleSet *set, size_t *count)
{
    *count = set ? set->n_handles : 0;
    uint32_t *handles = arena_alloc(&caller_of(connection)->event_arena, *count * sizeof *handles);
    for (size_t i = 0; handles && i < *count; i++) {
        handles[i] = unbox_handle(set->handles[i]);
        if (handles[i] == 0)
            return NULL;
    }
    return handles;
}

static const rtic_listing *read_listings(rtic_connection *connection, const Hla__ListingSet *set, size_t *count)
{
    *count = set ? set->n_listings : 0;
    rtic_listing *listings = arena_alloc(&caller_of(connection)->event_arena, *count * sizeof *listings);
    for (size_t i = 0; listings && i < *count; i++)
        listings[i] = (rtic_listing){set->listings[i]->name, set->listings[i]->type};
    return listings;
}

static bool report_federations(struct callback callback)
{
    const Hla__FederationReport *report = callback.arguments;
    rtic_federations_report event;
    event.federations = read_listings(callback.connection, report->federations, &event.federation_count);
    if (!event.federations)
        return false;
    NOTIFY(callback.connection, report_federations, &event);
    return true;
}

static bool report_members(struct callback callback)
{
    const Hla__MemberReport *report = callback.arguments;
    rtic_members_report event = {.federation = report->federation, .exists = true};
    event.members = read_listings(callback.connection, report->members, &event.member_count);
    if (!event.members)
        return false;
    NOTIFY(callback.connection, report_federation_members, &event);
    return true;
}

static const char *name_in(struct callback callback)
{
    return ((const Hla__Name *)callback.arguments)->name;
}

static uint32_t handle_in(struct callback callback)
{
    return unbox_handle(((const Hla__Handle *)callback.arguments)->handle);
}

static bool report_missing_federation(struct callback callback)
{
    rtic_members_report event = {.federation = name_in(callback)};
    NOTIFY(callback.connection, report_federation_members, &event);
    return true;
}

static bool federate_resigned(struct callback callback)
{
    rtic_reason_event event = {name_in(callback)};
    callback.connection->member = (struct membership){0};
    NOTIFY(callback.connection, federate_resigned, &event);
    return true;
}

static bool point_registered(struct callback callback)
{
    rtic_point_registration event = {name_in(callback), RTIC_POINT_REGISTERED};
    NOTIFY(callback.connection, synchronization_point_registration, &event);
    return true;
}

static bool point_refused(struct callback callback)
{
    const Hla__SynchronizationRefused *refused = callback.arguments;
    bool taken = refused->reason == HLA__SYNCHRONIZATION_FAILURE__LABEL_NOT_UNIQUE;
    rtic_point_registration event = {refused->label,
                                     taken ? RTIC_POINT_LABEL_NOT_UNIQUE : RTIC_POINT_MEMBER_NOT_JOINED};
    NOTIFY(callback.connection, synchronization_point_registration, &event);
    return true;
}

static bool point_announced(struct callback callback)
{
    const Hla__SynchronizationPoint *point = callback.arguments;
    rtic_point_announcement event = {point->label, {point->tag.data, point->tag.len}};
    NOTIFY(callback.connection, announce_synchronization_point, &event);
    return true;
}

static bool federation_synchronized(struct callback callback)
{
    const Hla__Synchronized *synchronized = callback.arguments;
    rtic_synchronization event = {.label = synchronized->label};
    event.failed = read_handles(callback.connection, synchronized->failed, &event.failed_count);
    if (!event.failed)
        return false;
    NOTIFY(callback.connection, federation_synchronized, &event);
    return true;
}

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

static bool grant(struct callback callback)
{
    rtic_connection *connection = callback.connection;
    rtic_grant event = {0};
    if (!unbox_time(connection, ((const Hla__Time *)callback.arguments)->time, &event.time))
        return false;
    connection->member.time = event.time;
    if (callback.number == CALLBACK_TIME_REGULATION_ENABLED) {
        connection->member.regulation_pending = false;
        NOTIFY(connection, time_regulation_enabled, &event);
    } else if (callback.number == CALLBACK_TIME_CONSTRAINED_ENABLED) {
        connection->member.constrained_pending = false;
        NOTIFY(connection, time_constrained_enabled, &event);
    } else {
        connection->member.advance_call = 0;
        NOTIFY(connection, time_advance_grant, &event);
    }
    return true;
}

static bool flush_queue_grant(struct callback callback)
{
    rtic_connection *connection = callback.connection;
    const Hla__FlushGrant *granted = callback.arguments;
    rtic_grant event;
    if (!unbox_time(connection, granted->time, &event.time) ||
        !unbox_time(connection, granted->optimistic_time, &event.optimistic_time))
        return false;
    connection->member.time = event.time;
    connection->member.advance_call = 0;
    NOTIFY(connection, time_advance_grant, &event);
    return true;
}

static bool request_retraction(struct callback callback)
{
    rtic_retraction_request event;
    if (!unbox_u64(((const Hla__Handle *)callback.arguments)->handle, &event.retraction.id))
        return false;
    NOTIFY(callback.connection, request_retraction, &event);
    return true;
}

static bool (*const handlers[CALLBACK_NUMBER_END])(struct callback callback) = {
    [CALLBACK_REPORT_FEDERATION_EXECUTIONS] = report_federations,
    [CALLBACK_REPORT_FEDERATION_EXECUTION_MEMBERS] = report_members,
    [CALLBACK_REPORT_FEDERATION_EXECUTION_DOES_NOT_EXIST] = report_missing_federation,
    [CALLBACK_FEDERATE_RESIGNED] = federate_resigned,
    [CALLBACK_SYNCHRONIZATION_POINT_REGISTRATION_SUCCEEDED] = point_registered,
    [CALLBACK_SYNCHRONIZATION_POINT_REGISTRATION_FAILED] = point_refused,
    [CALLBACK_ANNOUNCE_SYNCHRONIZATION_POINT] = point_announced,
    [CALLBACK_FEDERATION_SYNCHRONIZED] = federation_synchronized,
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
    [CALLBACK_TIME_REGULATION_ENABLED] = grant,
    [CALLBACK_TIME_CONSTRAINED_ENABLED] = grant,
    [CALLBACK_FLUSH_QUEUE_GRANT] = flush_queue_grant,
    [CALLBACK_TIME_ADVANCE_GRANT] = grant,
    [CALLBACK_REQUEST_RETRACTION] = request_retraction,
};

bool deliver_event(rtic_connection *connection, enum callback_number number, byte_span arguments)
{
    /* A callback that the API has no slot for is passed over, like one whose slot is empty. */
    if (number >= CALLBACK_NUMBER_END || !handlers[number])
        return true;
    arena_reset(&caller_of(connection)->event_arena);
    const void *decoded =
        arena_unpack(&caller_of(connection)->event_arena, callback_type(number)->arguments, arguments);
    return decoded && handlers[number]((struct callback){connection, number, decoded});
}
