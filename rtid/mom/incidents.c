/* The reports that nobody has asked for one by one: of services, exceptions and lost federates. */
#include <ctype.h>
#include <stdio.h>

#include "rtid/base/log.h"
#include "rtid/mom/depiction.h"
#include "rtid/mom/mom.h"
#include "rtid/mom/report.h"

enum { DDM_GROUP = 5, LONGEST_TITLE = 80 };

/* The first number past each service group. */
static const uint32_t call_group_ends[] = {CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES,
                                           CALL_RESERVE_OBJECT_INSTANCE_NAME,
                                           CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE,
                                           CALL_ENABLE_TIME_REGULATION,
                                           CALL_CREATE_REGION,
                                           CALL_GET_FEDERATE_HANDLE,
                                           UINT32_MAX};
static const uint32_t callback_group_ends[] = {
    CALLBACK_START_REGISTRATION_FOR_OBJECT_CLASS, CALLBACK_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED,
    CALLBACK_REQUEST_ATTRIBUTE_OWNERSHIP_ASSUMPTION, CALLBACK_TIME_REGULATION_ENABLED, UINT32_MAX};

static uint16_t group_of(uint32_t number, const uint32_t *ends)
{
    uint16_t group = 0;
    while (number >= ends[group])
        group++;
    return group;
}

struct title {
    char text[LONGEST_TITLE];
};

/* The protocol has a name for each form of a service, and the standard's narrative one for them all. */
static struct title title_of(const char *name)
{
    static const char *const forms[] = {"With", "Passively", "Universally"};
    size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const char *form = strstr(name, forms[i]);
        if (form && (size_t)(form - name) < length)
            length = (size_t)(form - name);
    }
    struct title title;
    snprintf(title.text, sizeof title.text, "%c%.*s%s", toupper((unsigned char)*name), (int)length - 1, name + 1,
             strstr(name + length, "Regions") ? "WithRegions" : "");
    return title;
}

struct service_report {
    struct title title;
    uint16_t group;
    depiction supplied, returned;
    const char *exception; /* empty if it has succeeded */
};

static void write_argument(struct report *report, const struct depicted_argument *argument)
{
    if (report->addressing.edition == EDITION_2025) {
        write_int32(report, argument->type);
        write_text(report, argument->name);
    }
    write_text(report, argument->value);
}

static void write_arguments(struct report *report, const depiction *arguments)
{
    write_int32(report, arguments->count);
    vec_for_each (argument, arguments)
        write_argument(report, argument);
}

static void send_service_report(const struct federate *federate, const struct service_report *service, bool for_2010)
{
    static const struct depicted_argument nothing = {ARGUMENT_NULL, "", "null"};
    struct report report = report_about_federate(federate, "HLAreportServiceInvocation");
    report.addressing =
        (struct addressing){federate->handle, true, service->group, for_2010 ? EDITION_2010 : EDITION_2025};
    write_text(report_value(&report, "HLAservice"), service->title.text);
    write_int32(report_value(&report, "HLAsuccessIndicator"), *service->exception == '\0');
    write_arguments(report_value(&report, "HLAsuppliedArguments"), &service->supplied);
    if (for_2010) {
        write_arguments(report_value(&report, "HLAreturnedArguments"), &service->returned);
    } else {
        write_argument(report_value(&report, "HLAreturnedArgument"),
                       service->returned.count > 0 ? service->returned.items : &nothing);
        write_int16(report_value(&report, "HLAserviceType"), service->group);
    }
    write_text(report_value(&report, "HLAexception"), service->exception);
    write_int32(report_value(&report, "HLAserialNumber"), federate->managed.reported_services);
    report_send(&report);
}

static void log_service_report(const struct federate *federate, const struct service_report *service)
{
    char *text;
    size_t size;
    FILE *out = allocated(open_memstream(&text, &size));
    vec_for_each (argument, &service->supplied)
        fprintf(out, "%s%s=%s", argument == service->supplied.items ? "" : ", ", argument->name, argument->value);
    fprintf(out, ")%s%s", *service->exception ? " fails with " : "", service->exception);
    vec_for_each (argument, &service->returned)
        fprintf(out, " returns %s", argument->value);
    fclose(out);
    log_message(LOG_INFO, "service %u of \"%s\": %s(%s", federate->managed.reported_services, federate->name,
                service->title.text, text);
    free(text);
}

static bool has_readers(const struct federate *federate)
{
    return federate->switches[SWITCH_SEND_SERVICE_REPORTS_TO_FILE] ||
           management_is_wanted(federate->federation, federate->federation->management.service_report);
}

/* Frees its arguments. */
static void report_service(struct federate *federate, struct service_report service)
{
    if (federate->switches[SWITCH_SEND_SERVICE_REPORTS_TO_FILE]) {
        log_service_report(federate, &service);
    } else {
        send_service_report(federate, &service, false);
        send_service_report(federate, &service, true);
    }
    federate->managed.reported_services++;
    depiction_free(&service.supplied);
    depiction_free(&service.returned);
}

static void report_exception(const struct federate *federate, const char *service, const char *exception)
{
    struct report report = report_about_federate(federate, "HLAreportException");
    write_text(report_value(&report, "HLAservice"), title_of(service).text);
    write_text(report_value(&report, "HLAexception"), exception);
    report_send(&report);
}

void mom_report_call(struct federate *federate, const struct invocation *invocation)
{
    const struct call_type *type = call_type(invocation->number);
    bool failed = invocation->exception != NO_EXCEPTION;
    bool as_exception = failed && federate->switches[SWITCH_EXCEPTION_REPORTING];
    bool as_service = federate->switches[SWITCH_SERVICE_REPORTING] && has_readers(federate);
    if (!type || !(as_exception || as_service))
        return;
    char *exception = failed ? format_text("%s: %s", exception_name(invocation->exception), invocation->details) : NULL;
    enum time_type time_type = federate->federation->coordinator.type;
    if (as_service)
        report_service(federate,
                       (struct service_report){.title = title_of(type->name),
                                               .group = invocation->number == CALL_MODIFY_REGIONS
                                                            ? DDM_GROUP
                                                            : group_of(invocation->number, call_group_ends),
                                               .supplied = depict(type->arguments, invocation->arguments, time_type),
                                               .returned = failed ? (depiction){0}
                                                                  : depict(type->result, invocation->result, time_type),
                                               .exception = failed ? exception : ""});
    if (as_exception)
        report_exception(federate, type->name, exception);
    free(exception);
}

void mom_report_callbacks(struct federate *federate)
{
    struct buffer *noted = &federate->peer->noted_callbacks;
    byte_span rest = span_of(buffer_front(noted), buffer_size(noted)), arguments;
    for (uint32_t number; has_readers(federate) && field_take(&rest, &number, &arguments);)
        report_service(federate, (struct service_report){.title = title_of(callback_type(number)->name),
                                                         .group = group_of(number, callback_group_ends),
                                                         .supplied = depict(callback_type(number)->arguments, arguments,
                                                                            federate->federation->coordinator.type),
                                                         .exception = ""});
    buffer_consume(noted, buffer_size(noted));
}

void mom_report_lost(struct federate *federate, const char *fault)
{
    struct report report = report_about_federate(federate, "HLAreportFederateLost");
    write_text(report_value(&report, "HLAfederateName"), federate->name);
    write_time(report_value(&report, "HLAtimeStamp"), federate->clock.now);
    write_text(report_value(&report, "HLAfaultDescription"), fault);
    report_send(&report);
}

void mom_report_fault(const struct request *request, const struct federate *about)
{
    struct report report = report_about_federate(about, "HLAreportMOMexception");
    write_text(report_value(&report, "HLAservice"), request->class->name);
    write_text(report_value(&report, "HLAexception"), request->fault);
    write_int32(report_value(&report, "HLAparameterError"), request->parameter_is_at_fault);
    report_send(&report);
}
