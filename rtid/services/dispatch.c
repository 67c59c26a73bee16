#include "rtid/base/log.h"
#include "rtid/base/text.h"
#include "rtid/federation/audience.h"
#include "rtid/federation/datagram_routes.h"
#include "rtid/federation/management.h"
#include "rtid/federation/timekeeping.h"
#include "rtid/mom/mom.h"
#include "rtid/save/saving.h"
#include "rtid/services/management.h"

/* Decoding can take forty times the size of a frame. */
enum { MOST_DECODED_BYTES = 512 << 20 };

static struct table_entry {
    const struct service *service;
    bool reads_in_place;
    bool only_sends; /* it leaves who wants what as it was */
} table[CALL_NUMBER_END];

static void enter(const struct service *group, struct table_entry manner)
{
    for (manner.service = group; manner.service->handle; manner.service++)
        table[manner.service->number] = manner;
}

__attribute__((constructor)) static void fill_table(void)
{
    static const struct service *const groups[] = {
        federation_services, declaration_services, object_services,         time_services,
        region_services,     region_use_services,  support_services,        switch_services,
        counter_services,    scheduling_services,  transportation_services, group_map_services,
        ownership_services,  directed_services,    save_services,           connection_services,
    };
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        enter(groups[i], (struct table_entry){0});
    enter(sending_services, (struct table_entry){.reads_in_place = true, .only_sends = true});
    enter(deletion_services, (struct table_entry){.reads_in_place = true});
    enter(region_change_services, (struct table_entry){.reads_in_place = true});
}

static bool meets(struct call *call, enum precondition needs)
{
    if (needs >= CONNECTED && !call->client->connected)
        return refuse(call, E_NOT_CONNECTED, "call connect before %s", call_type(call->number)->name);
    if (needs >= JOINED && !call->federate)
        return refuse(call, E_FEDERATE_NOT_EXECUTION_MEMBER, "join a federation before calling %s",
                      call_type(call->number)->name);
    if (needs >= JOINED && call->federation->saves.phase != FEDERATION_RUNNING &&
        !check_interruption(call, call->federation))
        return false;
    if (needs >= NOT_IN_ADVANCE && call->federate->clock.advance != NOT_ADVANCING)
        return refuse(call, E_IN_TIME_ADVANCING_STATE, "the request to advance to %s has not been granted yet",
                      TIME_TEXT(call, call->federate->clock.requested));
    if (needs >= NO_TIME_REQUEST && call->federate->clock.becoming_constrained)
        return refuse(call, E_REQUEST_FOR_TIME_CONSTRAINED_PENDING, "wait for timeConstrainedEnabled first");
    return true;
}

/* Names are passed on to other federates, whose protobuf libraries reject a message with bad UTF-8 in it. */
static bool has_only_utf8(const ProtobufCMessage *message)
{
    for (unsigned i = 0; i < message->descriptor->n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &message->descriptor->fields[i];
        if (field->type != PROTOBUF_C_TYPE_STRING)
            continue;
        const char *base = (const char *)message;
        const char *const *texts = (const void *)(base + field->offset);
        size_t count = 1;
        if (field->label == PROTOBUF_C_LABEL_REPEATED) {
            texts = *(const char *const *const *)(const void *)(base + field->offset);
            count = *(const size_t *)(const void *)(base + field->quantifier_offset);
        }
        for (size_t j = 0; j < count; j++)
            if (!text_is_utf8(texts[j]))
                return false;
    }
    return true;
}

NEVER_INLINE bool decode(struct call *call)
{
    const struct call_type *type = call_type(call->number);
    if (!type)
        return refuse(call, E_RTI_INTERNAL_ERROR, "rtid " PROJECT_VERSION " knows no call number %u", call->number);
    call->scratch->limit = MOST_DECODED_BYTES;
    call->arguments = arena_unpack(call->scratch, type->arguments, call->encoded);
    call->scratch->limit = 0;
    if (!call->arguments)
        return reject_as_malformed(call);
    if (!table[call->number].service)
        return refuse(call, E_RTI_INTERNAL_ERROR,
                      "%s is served only as a one-way call, within a datagram path or a site", type->name);
    return has_only_utf8(call->arguments) ||
           refuse(call, E_RTI_INTERNAL_ERROR, "a name given to %s is not valid UTF-8", type->name);
}

ALWAYS_INLINE bool handle(struct call *call)
{
    bool reads_in_place = call->number < CALL_NUMBER_END && table[call->number].reads_in_place;
    if (!reads_in_place && !decode(call))
        return false;
    const struct service *service = table[call->number].service;
    if (call->federate && !table[call->number].only_sends)
        audience_forget(call->federation);
    if (!meets(call, service->needs) || !service->handle(call))
        return false;
    if (!reads_in_place && call->client->federate && call->client->peer->wants_datagrams)
        datagram_routes_follow_call(call->client->federate, call->number, call->encoded, call->response.content);
    if (call->client->federate)
        timekeeping_settle(call->client->federate->federation);
    return true;
}

void report_call(const struct call *call, struct federate *federate)
{
    byte_span arguments = call->number < CALL_DISCONNECT ? (byte_span){0} : call->encoded; /* never a password */
    mom_report_call(federate, &(struct invocation){call->number, arguments, call->response.content,
                                                   call->refusal.exception, call->refusal.details});
}

NEVER_INLINE void follow_with_management(const struct call *call)
{
    struct federate *federate = call->client->federate;
    struct federation *federation = federate ? federate->federation : call->federation;
    if (federate)
        management_note_change(federate);
    if (federate && !call->malformed)
        report_call(call, federate);
    if (call->managing)
        management_serve(federate, call->managing, call->management_values);
    if (federation)
        mom_follow(call->is_nested ? federation : saving_follow(federation));
}

ALWAYS_INLINE bool perform(struct call *call)
{
    bool succeeded = handle(call);
    if (!succeeded || !table[call->number].only_sends || call->managing || mom_is_at_work(call->federation))
        follow_with_management(call);
    return succeeded;
}

ALWAYS_INLINE struct call call_of(struct client *client, uint32_t number, bool one_way, byte_span arguments)
{
    return (struct call){
        .number = (enum call_number)number,
        .one_way = one_way,
        .encoded = arguments,
        .client = client,
        .federate = client->federate,
        .federation = client->federate ? client->federate->federation : NULL,
        .scratch = &client->executive->scratch,
        .response = {.number = response_number(number)},
    };
}

struct refusal perform_for(struct client *client, enum call_number number, byte_span arguments)
{
    struct call call = call_of(client, number, false, arguments);
    call.is_nested = true;
    perform(&call);
    return call.refusal;
}

enum call_outcome serve_call(struct client *client, uint32_t envelope_number, byte_span arguments,
                             struct response *response)
{
    bool one_way = envelope_number > ONE_WAY;
    struct call call = call_of(client, one_way ? envelope_number - ONE_WAY : envelope_number, one_way, arguments);
    executive_reset_scratch(client->executive);
    if (client->executive->traces)
        client_trace(client, "calls", call_type(call.number) ? call_type(call.number)->name : "an unknown service");
    bool succeeded = perform(&call);
    if (call.malformed)
        return CALL_MALFORMED;
    if (succeeded && one_way)
        return CALL_NEEDS_NO_ANSWER;
    if (!succeeded && client->executive->traces)
        client_trace(client, "is refused with", exception_name(call.refusal.exception));
    *response = call.response;
    return CALL_ANSWERED;
}

void client_trace(const struct client *client, const char *verb, const char *name)
{
    const struct federate *federate = client->federate;
    if (federate)
        log_message(LOG_TRACE, "\"%s\" in \"%s\" %s %s", federate->name, federate->federation->name, verb, name);
    else
        log_message(LOG_TRACE, "a federate on %s %s %s", client->peer->host ? client->peer->host : "this host", verb,
                    name);
}

void client_lost(struct client *client, const char *fault)
{
    struct federate *federate = client->federate;
    if (!federate)
        return;
    struct federation *federation = federate->federation;
    log_message(LOG_WARNING, "lost \"%s\" in \"%s\": %s", federate->name, federation->name, fault);
    executive_reset_scratch(client->executive);
    bool stays_for_save = saving_outlasts(federate);
    if (!stays_for_save)
        saving_interrupt(federate);
    mom_report_lost(federate, fault);
    if (!stays_for_save)
        federate_resign(federate, federate->automatic_resign_action);
    client->federate = NULL;
    mom_follow(saving_follow(federation));
}
