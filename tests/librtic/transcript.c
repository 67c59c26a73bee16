#include "tests/librtic/transcript.h"

#include <inttypes.h>
#include <stdarg.h>

__attribute__((format(printf, 2, 3))) static void note(void *context, const char *format, ...)
{
    struct transcript *transcript = context;
    size_t used = strlen(transcript->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(transcript->text + used, sizeof transcript->text - used, format, arguments);
    va_end(arguments);
}

static void note_bytes(void *context, const char *before, rtic_bytes bytes)
{
    if (bytes.size > 0)
        note(context, "%s%.*s", before, (int)bytes.size, (const char *)bytes.data);
}

/* A float has a decimal, so that the two types differ. */
static void note_time(void *context, const char *before, rtic_time time)
{
    if (time.type == RTIC_INTEGER64_TIME)
        note(context, "%s%" PRId64, before, time.integer64);
    else if (time.type == RTIC_FLOAT64_TIME)
        note(context, "%s%.1f", before, time.float64);
}

static void note_stamp(void *context, rtic_bytes tag, rtic_time time, rtic_order sent, rtic_order received)
{
    note_bytes(context, " #", tag);
    note_time(context, " @", time);
    note(context, "%s%s", sent == RTIC_TIMESTAMP_ORDER ? " sent-TSO" : "",
         received == RTIC_TIMESTAMP_ORDER ? " TSO" : "");
}

static void note_regions(void *context, const rtic_conveyed_region *regions, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (const rtic_range *range = regions[i].ranges; range < regions[i].ranges + regions[i].range_count; range++)
            note(context, " %u[%u,%u)", range->dimension.id, range->lower, range->upper);
}

static void note_attributes(void *context, const char *what, rtic_object object, const rtic_attribute *attributes,
                            size_t count)
{
    note(context, "%s %u", what, object.id);
    for (size_t i = 0; i < count; i++)
        note(context, " %u", attributes[i].id);
}

static void note_listings(void *context, const rtic_listing *listings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        note(context, " %s:%s", listings[i].name, listings[i].type);
    note(context, ";");
}

static void refused(const rtic_refusal *event, void *context)
{
    note(context, "refused %s %" PRIu64 " %s;", event->service, event->call_id, rtic_status_name(event->status));
    ck_assert_str_ne(event->reason, "");
}

static void lost(const rtic_reason_event *event, void *context)
{
    note(context, "lost;");
    ck_assert_str_ne(event->reason, "");
}

static void federations(const rtic_federations_report *event, void *context)
{
    note(context, "federations");
    note_listings(context, event->federations, event->federation_count);
}

static void members(const rtic_members_report *event, void *context)
{
    note(context, "%s %s", event->exists ? "members of" : "no", event->federation);
    note_listings(context, event->members, event->member_count);
}

static void resigned(const rtic_reason_event *event, void *context)
{
    note(context, "resigned %s;", event->reason);
}

static void registration(const rtic_point_registration *event, void *context)
{
    static const char *const outcomes[] = {"registered", "not unique", "not joined"};
    note(context, "%s %s;", outcomes[event->outcome], event->label);
}

static void announce(const rtic_point_announcement *event, void *context)
{
    note(context, "announce %s", event->label);
    note_bytes(context, " #", event->tag);
    note(context, ";");
}

static void synchronized(const rtic_synchronization *event, void *context)
{
    note(context, "synchronized %s", event->label);
    for (size_t i = 0; i < event->failed_count; i++)
        note(context, " without %u", event->failed[i].id);
    note(context, ";");
}

static void reservation(const rtic_name_reservation *event, void *context)
{
    note(context, event->succeeded ? "reserved" : "taken");
    for (size_t i = 0; i < event->name_count; i++)
        note(context, " %s", event->names[i]);
    note(context, ";");
}

static void discover(const rtic_discovery *event, void *context)
{
    note(context, "discover %u as %u;", event->object.id, event->object_class.id);
    ck_assert_str_ne(event->name, "");
    ((struct transcript *)context)->producer = event->producer;
}

static void keep(struct transcript *transcript, rtic_retraction retraction, rtic_federate producer,
                 rtic_transportation transportation)
{
    transcript->retraction = retraction;
    transcript->producer = producer;
    transcript->transportation = transportation;
    note(transcript, ";");
}

static void reflect(const rtic_reflection *event, void *context)
{
    note(context, "reflect %u", event->object.id);
    for (size_t i = 0; i < event->value_count; i++) {
        note(context, " %u", event->values[i].attribute.id);
        note_bytes(context, "=", event->values[i].value);
    }
    note_stamp(context, event->tag, event->time, event->sent_order, event->received_order);
    note_regions(context, event->regions, event->region_count);
    keep(context, event->retraction, event->producer, event->transportation);
}

static void note_parameters(void *context, const rtic_parameter_value *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        note(context, " %u", values[i].parameter.id);
        note_bytes(context, "=", values[i].value);
    }
}

static void receive(const rtic_interaction *event, void *context)
{
    note(context, "receive %u", event->interaction_class.id);
    note_parameters(context, event->values, event->value_count);
    note_stamp(context, event->tag, event->time, event->sent_order, event->received_order);
    note_regions(context, event->regions, event->region_count);
    keep(context, event->retraction, event->producer, event->transportation);
}

static void removal(const rtic_removal *event, void *context)
{
    note(context, "remove %u", event->object.id);
    note_stamp(context, event->tag, event->time, event->sent_order, event->received_order);
    keep(context, event->retraction, event->producer, (rtic_transportation){0});
}

static void provide(const rtic_update_request *event, void *context)
{
    note_attributes(context, "provide", event->object, event->attributes, event->attribute_count);
    note_bytes(context, " #", event->tag);
    note(context, ";");
}

static void class_relevance(const rtic_object_class_advisory *event, void *context)
{
    note(context, "%s registration %u;", event->relevant ? "start" : "stop", event->object_class.id);
}

static void interaction_relevance(const rtic_interaction_advisory *event, void *context)
{
    note(context, "interactions %s %u;", event->relevant ? "on" : "off", event->interaction_class.id);
}

static void attribute_relevance(const rtic_attribute_advisory *event, void *context)
{
    note_attributes(context, event->relevant ? "updates on" : "updates off", event->object, event->attributes,
                    event->attribute_count);
    note(context, "%s%s;", *event->update_rate ? " at " : "", event->update_rate);
}

static void scope(const rtic_attribute_advisory *event, void *context)
{
    note_attributes(context, event->relevant ? "in scope" : "out of scope", event->object, event->attributes,
                    event->attribute_count);
    note(context, ";");
}

static void note_grant(void *context, const char *what, const rtic_grant *event)
{
    note_time(context, what, event->time);
    note_time(context, " optimistic ", event->optimistic_time);
    note(context, ";");
}

static void regulating(const rtic_grant *event, void *context)
{
    note_grant(context, "regulating ", event);
}

static void constrained(const rtic_grant *event, void *context)
{
    note_grant(context, "constrained ", event);
}

static void grant(const rtic_grant *event, void *context)
{
    note_grant(context, "grant ", event);
}

static void retraction(const rtic_retraction_request *event, void *context)
{
    note(context, "retract %" PRIx64 ";", event->retraction.id);
}

static void attributes_changed(const rtic_attribute_transportation *event, void *context)
{
    note_attributes(context, "changed", event->object, event->attributes, event->attribute_count);
    note(context, " to %u;", event->transportation.id);
}

static void attribute_travels(const rtic_attribute_transportation *event, void *context)
{
    note_attributes(context, "travels", event->object, event->attributes, event->attribute_count);
    note(context, " by %u;", event->transportation.id);
}

static void interaction_changed(const rtic_interaction_transportation *event, void *context)
{
    note(context, "changed interaction %u of %u to %u;", event->interaction_class.id, event->publisher.id,
         event->transportation.id);
}

static void interaction_travels(const rtic_interaction_transportation *event, void *context)
{
    note(context, "travels interaction %u of %u by %u;", event->interaction_class.id, event->publisher.id,
         event->transportation.id);
}

static void directed(const rtic_directed_interaction *event, void *context)
{
    note(context, "receive %u at %u", event->interaction_class.id, event->object.id);
    note_parameters(context, event->values, event->value_count);
    note_stamp(context, event->tag, event->time, event->sent_order, event->received_order);
    keep(context, event->retraction, event->producer, event->transportation);
}

#define TRANSFER(word)                                                                             \
    static void word(const rtic_ownership_event *event, void *context)                             \
    {                                                                                              \
        note_attributes(context, #word, event->object, event->attributes, event->attribute_count); \
        note_bytes(context, " #", event->tag);                                                     \
        note(context, ";");                                                                        \
    }

TRANSFER(offered)
TRANSFER(confirm)
TRANSFER(acquired)
TRANSFER(unavailable)
TRANSFER(release)
TRANSFER(cancelled)

static void ownership(const rtic_ownership_report *event, void *context)
{
    static const char *const kinds[] = {"unowned", "owned", "rti owns"};
    note_attributes(context, kinds[event->ownership], event->object, event->attributes, event->attribute_count);
    if (event->owner.id != 0)
        note(context, " by %u", event->owner.id);
    note(context, ";");
}

static void save(const rtic_save_initiation *event, void *context)
{
    note(context, "save %s", event->label);
    note_time(context, " @", event->time);
    note(context, ";");
}

static void saved(const rtic_save_outcome *event, void *context)
{
    if (event->succeeded)
        note(context, "saved;");
    else
        note(context, "not saved %d;", (int)event->reason);
}

static void save_status(const rtic_save_report *event, void *context)
{
    note(context, "save status");
    for (size_t i = 0; i < event->federate_count; i++)
        note(context, " %u:%d", event->federates[i].federate.id, (int)event->federates[i].status);
    note(context, ";");
}

static void restore_answer(const rtic_restore_answer *event, void *context)
{
    note(context, "%s restore %s;", event->succeeded ? "will" : "cannot", event->label);
}

static void restore_begun(const rtic_restore_beginning *event, void *context)
{
    note(context, "restore begun for %u;", event->federate.id);
}

static void restore(const rtic_restore_initiation *event, void *context)
{
    note(context, "restore %s as %s %u;", event->label, event->federate_name, event->federate.id);
}

static void restored(const rtic_restore_outcome *event, void *context)
{
    if (event->succeeded)
        note(context, "restored;");
    else
        note(context, "not restored %d;", (int)event->reason);
}

static void restore_status(const rtic_restore_report *event, void *context)
{
    note(context, "restore status");
    for (const rtic_federate_restore_status *one = event->federates; one < event->federates + event->federate_count;
         one++)
        note(context, " %u>%u:%d", one->before.id, one->after.id, (int)one->status);
    note(context, ";");
}

const rtic_callbacks transcribe = {
    .call_refused = refused,
    .connection_lost = lost,
    .report_federations = federations,
    .report_federation_members = members,
    .federate_resigned = resigned,
    .synchronization_point_registration = registration,
    .announce_synchronization_point = announce,
    .federation_synchronized = synchronized,
    .name_reservation = reservation,
    .discover_object = discover,
    .reflect_attribute_values = reflect,
    .receive_interaction = receive,
    .remove_object = removal,
    .provide_attribute_value_update = provide,
    .object_class_relevance = class_relevance,
    .interaction_relevance = interaction_relevance,
    .attribute_relevance = attribute_relevance,
    .attribute_scope = scope,
    .time_regulation_enabled = regulating,
    .time_constrained_enabled = constrained,
    .time_advance_grant = grant,
    .request_retraction = retraction,
    .attribute_transportation_changed = attributes_changed,
    .report_attribute_transportation = attribute_travels,
    .interaction_transportation_changed = interaction_changed,
    .report_interaction_transportation = interaction_travels,
    .receive_directed_interaction = directed,
    .request_ownership_assumption = offered,
    .request_divestiture_confirmation = confirm,
    .ownership_acquired = acquired,
    .ownership_unavailable = unavailable,
    .request_ownership_release = release,
    .acquisition_cancelled = cancelled,
    .report_ownership = ownership,
    .initiate_save = save,
    .federation_saved = saved,
    .report_save_status = save_status,
    .restore_request_answered = restore_answer,
    .federation_restore_begun = restore_begun,
    .initiate_restore = restore,
    .federation_restored = restored,
    .report_restore_status = restore_status,
};
