#include "rtid/services/management.h"

#include "rtid/federation/audience.h"
#include "rtid/federation/callbacks.h"
#include "rtid/federation/ownership.h"
#include "rtid/mom/mom.h"

/* How a parameter becomes the next argument of a call. */
enum conversion {
    NO_MORE,
    HANDLE,
    HANDLES,
    TIME,
    TEXT,
    TAG,
    ORDER,
    RESIGN_ACTION,
    TRANSPORTATION,
    SWITCH,
    ALWAYS_TRUE
};

struct argument {
    enum conversion conversion;
    const char *parameter;
};

enum { MOST_ARGUMENTS = 3 };

/* A call that rtid makes on behalf of a federate. */
struct proxy {
    const char *name;
    enum call_number number;
    struct argument arguments[MOST_ARGUMENTS];
    const char *flag; /* if this parameter is false, */
    enum call_number otherwise;
};

// clang-format off
#define OBJECT {HANDLE, "HLAobjectInstance"}
#define OBJECT_CLASS_HANDLE {HANDLE, "HLAobjectClass"}
#define INTERACTION {HANDLE, "HLAinteractionClass"}
#define ATTRIBUTES {HANDLES, "HLAattributeList"}
#define INTERACTIONS {HANDLES, "HLAinteractionClassList"}
#define TIME_STAMP {TIME, "HLAtimeStamp"}
#define PROXY(interaction, call) .name = (interaction), .number = CALL_##call

static const struct proxy services[] = {
    {PROXY("HLAresignFederationExecution", RESIGN_FEDERATION_EXECUTION), {{RESIGN_ACTION, "HLAresignAction"}}},
    {PROXY("HLAsynchronizationPointAchieved", SYNCHRONIZATION_POINT_ACHIEVED), {{TEXT, "HLAlabel"}, {ALWAYS_TRUE, ""}}},
    {PROXY("HLAfederateSaveBegun", FEDERATE_SAVE_BEGUN)},
    {PROXY("HLAfederateSaveComplete", FEDERATE_SAVE_COMPLETE),
     .flag = "HLAsuccessIndicator", CALL_FEDERATE_SAVE_NOT_COMPLETE},
    {PROXY("HLAfederateRestoreComplete", FEDERATE_RESTORE_COMPLETE),
     .flag = "HLAsuccessIndicator", CALL_FEDERATE_RESTORE_NOT_COMPLETE},
    {PROXY("HLApublishObjectClassAttributes", PUBLISH_OBJECT_CLASS_ATTRIBUTES), {OBJECT_CLASS_HANDLE, ATTRIBUTES}},
    {PROXY("HLAunpublishObjectClassAttributes", UNPUBLISH_OBJECT_CLASS_ATTRIBUTES), {OBJECT_CLASS_HANDLE, ATTRIBUTES}},
    {PROXY("HLApublishInteractionClass", PUBLISH_INTERACTION_CLASS), {INTERACTION}},
    {PROXY("HLAunpublishInteractionClass", UNPUBLISH_INTERACTION_CLASS), {INTERACTION}},
    {PROXY("HLApublishObjectClassDirectedInteractions", PUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS),
     {OBJECT_CLASS_HANDLE, INTERACTIONS}},
    {PROXY("HLAunpublishObjectClassDirectedInteractions", UNPUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET),
     {OBJECT_CLASS_HANDLE, INTERACTIONS}},
    {PROXY("HLAsubscribeObjectClassAttributes", SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES), {OBJECT_CLASS_HANDLE, ATTRIBUTES},
     "HLAactive", CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY},
    {PROXY("HLAunsubscribeObjectClassAttributes", UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES),
     {OBJECT_CLASS_HANDLE, ATTRIBUTES}},
    {PROXY("HLAsubscribeInteractionClass", SUBSCRIBE_INTERACTION_CLASS), {INTERACTION},
     "HLAactive", CALL_SUBSCRIBE_INTERACTION_CLASS_PASSIVELY},
    {PROXY("HLAunsubscribeInteractionClass", UNSUBSCRIBE_INTERACTION_CLASS), {INTERACTION}},
    {PROXY("HLAsubscribeObjectClassDirectedInteractions", SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS),
     {OBJECT_CLASS_HANDLE, INTERACTIONS}},
    {PROXY("HLAunsubscribeObjectClassDirectedInteractions", UNSUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET),
     {OBJECT_CLASS_HANDLE, INTERACTIONS}},
    {PROXY("HLAdeleteObjectInstance", DELETE_OBJECT_INSTANCE), {OBJECT, {TAG, "HLAtag"}}},
    {PROXY("HLAlocalDeleteObjectInstance", LOCAL_DELETE_OBJECT_INSTANCE), {OBJECT}},
    {PROXY("HLArequestAttributeTransportationTypeChange", REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE),
     {OBJECT, ATTRIBUTES, {TRANSPORTATION, "HLAtransportation"}}},
    {PROXY("HLArequestInteractionTransportationTypeChange", REQUEST_INTERACTION_TRANSPORTATION_TYPE_CHANGE),
     {INTERACTION, {TRANSPORTATION, "HLAtransportation"}}},
    {PROXY("HLAunconditionalAttributeOwnershipDivestiture", UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE),
     {OBJECT, ATTRIBUTES}},
    {PROXY("HLAenableTimeRegulation", ENABLE_TIME_REGULATION), {{TIME, "HLAlookahead"}}},
    {PROXY("HLAdisableTimeRegulation", DISABLE_TIME_REGULATION)},
    {PROXY("HLAenableTimeConstrained", ENABLE_TIME_CONSTRAINED)},
    {PROXY("HLAdisableTimeConstrained", DISABLE_TIME_CONSTRAINED)},
    {PROXY("HLAtimeAdvanceRequest", TIME_ADVANCE_REQUEST), {TIME_STAMP}},
    {PROXY("HLAtimeAdvanceRequestAvailable", TIME_ADVANCE_REQUEST_AVAILABLE), {TIME_STAMP}},
    {PROXY("HLAnextMessageRequest", NEXT_MESSAGE_REQUEST), {TIME_STAMP}},
    {PROXY("HLAnextMessageRequestAvailable", NEXT_MESSAGE_REQUEST_AVAILABLE), {TIME_STAMP}},
    {PROXY("HLAflushQueueRequest", FLUSH_QUEUE_REQUEST), {TIME_STAMP}},
    {PROXY("HLAenableAsynchronousDelivery", ENABLE_ASYNCHRONOUS_DELIVERY)},
    {PROXY("HLAdisableAsynchronousDelivery", DISABLE_ASYNCHRONOUS_DELIVERY)},
    {PROXY("HLAmodifyLookahead", MODIFY_LOOKAHEAD), {{TIME, "HLAlookahead"}}},
    {PROXY("HLAchangeAttributeOrderType", CHANGE_ATTRIBUTE_ORDER_TYPE), {OBJECT, ATTRIBUTES, {ORDER, "HLAsendOrder"}}},
    {PROXY("HLAchangeInteractionOrderType", CHANGE_INTERACTION_ORDER_TYPE), {INTERACTION, {ORDER, "HLAsendOrder"}}},
    {PROXY("HLAsetServiceReporting", SET_SERVICE_REPORTING_SWITCH), {{SWITCH, "HLAreportingState"}}},
    {PROXY("HLAsetExceptionReporting", SET_EXCEPTION_REPORTING_SWITCH), {{SWITCH, "HLAreportingState"}}},
};

static const struct proxy timed_deletion =
    {PROXY("HLAdeleteObjectInstance", DELETE_OBJECT_INSTANCE_WITH_TIME), {OBJECT, {TAG, "HLAtag"}, TIME_STAMP}};

#define SETTER(parameter, call) {PROXY(parameter, SET_##call##_SWITCH), {{SWITCH, parameter}}}

/* The parameters of a federate's HLAsetSwitches. */
static const struct proxy setters[] = {
    SETTER("HLAobjectClassRelevanceAdvisory", OBJECT_CLASS_RELEVANCE_ADVISORY),
    SETTER("HLAattributeRelevanceAdvisory", ATTRIBUTE_RELEVANCE_ADVISORY),
    SETTER("HLAattributeScopeAdvisory", ATTRIBUTE_SCOPE_ADVISORY),
    SETTER("HLAinteractionRelevanceAdvisory", INTERACTION_RELEVANCE_ADVISORY),
    SETTER("HLAconveyRegionDesignatorSets", CONVEY_REGION_DESIGNATOR_SETS),
    SETTER("HLAsendServiceReportsToFile", SEND_SERVICE_REPORTS_TO_FILE),
    SETTER("HLAserviceReporting", SERVICE_REPORTING),
    SETTER("HLAexceptionReporting", EXCEPTION_REPORTING),
    {PROXY("HLAautomaticResignAction", SET_AUTOMATIC_RESIGN_DIRECTIVE), {{RESIGN_ACTION, "HLAautomaticResignAction"}}},
};
// clang-format on

static void add_bytes(struct buffer *call, uint32_t field, byte_span content)
{
    write_bytes_field(buffer_extend(call, field_size(field, content.len)), field, content);
}

static void add_handles(struct request *request, const char *name, struct buffer *call, uint32_t field)
{
    handle_set handles;
    parameter_handles(request, name, &handles);
    size_t size = (size_t)handles.count * HANDLE_FIELD_SIZE;
    uint8_t *at = field_begin(buffer_extend(call, field_size(field, size)), field, size);
    vec_for_each (handle, &handles)
        at = write_handle_field(at, 1, *handle);
}

static uint32_t transportation_in(struct request *request, const char *name)
{
    uint32_t handle = 0;
    const char *text;
    if (!request->is_of_2010)
        parameter_handle(request, name, &handle);
    else if (parameter_text(request, name, &text) && fom_transportation_named(request->federation->fom, text))
        handle = fom_transportation_named(request->federation->fom, text)->handle;
    return handle;
}

/* One edition of the MIM counts orders from 1, and the other resign actions. The protocol counts both from 0. */
static uint32_t number_in(struct request *request, struct argument argument)
{
    uint32_t number = 1;
    bool flag;
    if (argument.conversion == SWITCH)
        return parameter_flag(request, argument.parameter, &flag) && flag;
    if (argument.conversion != ALWAYS_TRUE)
        parameter_number(request, argument.parameter, &number);
    return number - (argument.conversion == (request->is_of_2010 ? RESIGN_ACTION : ORDER));
}

static void add_argument(struct request *request, struct argument argument, struct buffer *call, uint32_t field)
{
    uint32_t number;
    uint64_t bits;
    const char *text;
    byte_span bytes = {0};
    switch (argument.conversion) {
    case HANDLE:
        parameter_handle(request, argument.parameter, &number);
        add_bytes(call, field, BOXED_HANDLE(number));
        break;
    case TRANSPORTATION:
        add_bytes(call, field, BOXED_HANDLE(transportation_in(request, argument.parameter)));
        break;
    case HANDLES:
        add_handles(request, argument.parameter, call, field);
        break;
    case TIME:
        parameter_time(request, argument.parameter, &bits);
        add_bytes(call, field, BOXED_U64(bits));
        break;
    case TEXT:
        parameter_text(request, argument.parameter, &text);
        add_bytes(call, field, span_of(text, strlen(text)));
        break;
    case TAG:
        if (has_parameter(request, argument.parameter) && parameter_bytes(request, argument.parameter, &bytes))
            add_bytes(call, field, bytes);
        break;
    default:
        number = number_in(request, argument);
        write_number_field(buffer_extend(call, number_field_size(field, number)), field, number);
    }
}

static void call_on_behalf(struct request *request, const struct proxy *proxy)
{
    if (proxy->number == CALL_DELETE_OBJECT_INSTANCE && has_parameter(request, "HLAtimeStamp"))
        proxy = &timed_deletion;
    struct buffer arguments = {0};
    for (uint32_t i = 0; i < MOST_ARGUMENTS && proxy->arguments[i].conversion != NO_MORE; i++)
        add_argument(request, proxy->arguments[i], &arguments, i + 1);
    bool flag = true;
    if (proxy->flag)
        parameter_flag(request, proxy->flag, &flag);
    struct client *client = request->subject->peer->client;
    if (!request->fault) {
        struct refusal refusal = perform_for(client, flag ? proxy->number : proxy->otherwise,
                                             span_of(buffer_front(&arguments), buffer_size(&arguments)));
        if (refusal.exception != NO_EXCEPTION)
            request_fail(request, "%s: %s", exception_name(refusal.exception), refusal.details);
        else if (!client->federate)
            call_back_name(client->peer, CALLBACK_FEDERATE_RESIGNED, "a federate sent HLAresignFederationExecution");
    }
    buffer_free(&arguments);
}

static void set_switches(struct request *request)
{
    bool enabled;
    if (request->subject) {
        for (size_t i = 0; i < COUNT_OF(setters); i++)
            if (has_parameter(request, setters[i].name))
                call_on_behalf(request, &setters[i]);
    } else if (parameter_flag(request, "HLAautoProvide", &enabled)) {
        request->federation->switches[SWITCH_AUTO_PROVIDE] = enabled;
    }
}

static void set_timing(struct request *request)
{
    uint32_t seconds;
    if (parameter_number(request, "HLAreportPeriod", &seconds) &&
        (seconds <= INT32_MAX || request_reject_parameter(request, "HLAreportPeriod", "0 or more seconds")))
        mom_set_report_period(request->subject, seconds);
}

static void modify_attribute_state(struct request *request)
{
    struct federate *federate = request->subject;
    uint32_t object, attribute;
    bool owned;
    if (!parameter_handle(request, "HLAobjectInstance", &object) ||
        !parameter_handle(request, "HLAattribute", &attribute) || !parameter_flag(request, "HLAattributeState", &owned))
        return;
    const struct knowledge *knowledge = knowledge_of(federate, object);
    const struct publication *publication = knowledge ? publication_of(federate, knowledge->class) : NULL;
    if (!knowledge || knowledge->object->removal)
        request_fail(request, "\"%s\" knows no object with handle %u", federate->name, object);
    else if (!publication || !handle_set_has(&publication->attributes, attribute))
        request_fail(request, "\"%s\" does not publish attribute %u of %s", federate->name, attribute,
                     knowledge->class->name);
    else if (object_owner(knowledge->object, attribute) == RTI_ITSELF)
        request_fail(request, "the RTI owns that attribute");
    else if (owned)
        ownership_assign(federate, knowledge->object, attribute);
    else
        ownership_divest(federate, knowledge->object, &(handle_set){.items = &attribute, .count = 1}, (byte_span){0});
}

/* Returns false if the class is none that asks something of the RTI. */
static bool serve(struct request *request, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(services) && request->subject; i++) {
        if (strcmp(services[i].name, name) == 0) {
            call_on_behalf(request, &services[i]);
            return true;
        }
    }
    if (strcmp(name, "HLAsetSwitches") == 0)
        set_switches(request);
    else if (request->subject && strcmp(name, "HLAsetTiming") == 0)
        set_timing(request);
    else if (request->subject && strcmp(name, "HLAmodifyAttributeState") == 0)
        modify_attribute_state(request);
    else
        return mom_answer_request(request, name);
    return true;
}

bool management_passes_interruption(const struct fom_class *class)
{
    static const char *const names[] = {"HLAfederateSaveBegun", "HLAfederateSaveComplete", "HLAfederateRestoreComplete",
                                        "HLAresignFederationExecution"};
    for (size_t i = 0; i < COUNT_OF(names) && class->parent; i++)
        if (strcmp(strrchr(class->name, '.') + 1, names[i]) == 0)
            return true;
    return false;
}

static bool read_subject(struct request *request)
{
    uint32_t handle;
    if (!fom_member_named(request->federation->fom, request->class, "HLAfederate"))
        return true;
    if (!parameter_handle(request, "HLAfederate", &handle))
        return false;
    request->subject = federate_with_handle(request->federation, handle);
    if (request->subject && request->subject->is_lost)
        request->subject = NULL;
    return request->subject || request_reject_parameter(request, "HLAfederate", "the handle of a joined federate");
}

void management_serve(struct federate *sender, const struct fom_class *class, byte_span values)
{
    struct request request = {
        .federation = sender->federation, .class = class, .values = values, .is_of_2010 = sender->peer->is_of_2010};
    audience_forget(request.federation);
    if (request.federation->saves.phase != FEDERATION_RUNNING && !management_passes_interruption(class))
        request_fail(&request, "a save or a restore is in progress");
    else if (read_subject(&request)) /* A FOM may have given a standard class subclasses. */
        while (class->parent && !serve(&request, strrchr(class->name, '.') + 1))
            class = class->parent;
    audience_forget(request.federation);
    if (request.fault)
        mom_report_fault(&request, request.subject ? request.subject : sender);
}
