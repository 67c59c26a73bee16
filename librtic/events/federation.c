/* Reports, resignation and synchronization. */
#include "librtic/events/handlers.h"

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

event_handler *const federation_handlers[STANDARD_CALLBACKS_END] = {
    [CALLBACK_REPORT_FEDERATION_EXECUTIONS] = report_federations,
    [CALLBACK_REPORT_FEDERATION_EXECUTION_MEMBERS] = report_members,
    [CALLBACK_REPORT_FEDERATION_EXECUTION_DOES_NOT_EXIST] = report_missing_federation,
    [CALLBACK_FEDERATE_RESIGNED] = federate_resigned,
    [CALLBACK_SYNCHRONIZATION_POINT_REGISTRATION_SUCCEEDED] = point_registered,
    [CALLBACK_SYNCHRONIZATION_POINT_REGISTRATION_FAILED] = point_refused,
    [CALLBACK_ANNOUNCE_SYNCHRONIZATION_POINT] = point_announced,
    [CALLBACK_FEDERATION_SYNCHRONIZED] = federation_synchronized,
};
