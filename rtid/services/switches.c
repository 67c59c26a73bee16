/* Clause 10: the switches, and the automatic resign directive. */
#include "rtid/services/arguments.h"

static const enum fom_switch switch_of[] = {
    [CALL_GET_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH] = SWITCH_OBJECT_CLASS_RELEVANCE_ADVISORY,
    [CALL_SET_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH] = SWITCH_OBJECT_CLASS_RELEVANCE_ADVISORY,
    [CALL_GET_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH] = SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY,
    [CALL_SET_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH] = SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY,
    [CALL_GET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH] = SWITCH_ATTRIBUTE_SCOPE_ADVISORY,
    [CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH] = SWITCH_ATTRIBUTE_SCOPE_ADVISORY,
    [CALL_GET_INTERACTION_RELEVANCE_ADVISORY_SWITCH] = SWITCH_INTERACTION_RELEVANCE_ADVISORY,
    [CALL_SET_INTERACTION_RELEVANCE_ADVISORY_SWITCH] = SWITCH_INTERACTION_RELEVANCE_ADVISORY,
    [CALL_GET_CONVEY_REGION_DESIGNATOR_SETS_SWITCH] = SWITCH_CONVEY_REGION_DESIGNATOR_SETS,
    [CALL_SET_CONVEY_REGION_DESIGNATOR_SETS_SWITCH] = SWITCH_CONVEY_REGION_DESIGNATOR_SETS,
    [CALL_GET_SERVICE_REPORTING_SWITCH] = SWITCH_SERVICE_REPORTING,
    [CALL_SET_SERVICE_REPORTING_SWITCH] = SWITCH_SERVICE_REPORTING,
    [CALL_GET_EXCEPTION_REPORTING_SWITCH] = SWITCH_EXCEPTION_REPORTING,
    [CALL_SET_EXCEPTION_REPORTING_SWITCH] = SWITCH_EXCEPTION_REPORTING,
    [CALL_GET_SEND_SERVICE_REPORTS_TO_FILE_SWITCH] = SWITCH_SEND_SERVICE_REPORTS_TO_FILE,
    [CALL_SET_SEND_SERVICE_REPORTS_TO_FILE_SWITCH] = SWITCH_SEND_SERVICE_REPORTS_TO_FILE,
    [CALL_GET_DELAY_SUBSCRIPTION_EVALUATION_SWITCH] = SWITCH_DELAY_SUBSCRIPTION_EVALUATION,
    [CALL_GET_AUTO_PROVIDE_SWITCH] = SWITCH_AUTO_PROVIDE,
    [CALL_GET_ADVISORIES_USE_KNOWN_CLASS_SWITCH] = SWITCH_ADVISORIES_USE_KNOWN_CLASS,
    [CALL_GET_ALLOW_RELAXED_DDM_SWITCH] = SWITCH_ALLOW_RELAXED_DDM,
    [CALL_GET_NON_REGULATED_GRANT_SWITCH] = SWITCH_NON_REGULATED_GRANT,
};

static bool get_federate_switch(struct call *call)
{
    return reply_number(call, call->federate->switches[switch_of[call->number]]);
}

static bool set_federate_switch(struct call *call)
{
    bool enabled = ((const Hla__Flag *)call->arguments)->value;
    if (enabled && call->number == CALL_SET_SERVICE_REPORTING_SWITCH &&
        subscription_of(call->federate, call->federation->management.service_report))
        return refuse(call, E_REPORT_SERVICE_INVOCATIONS_ARE_SUBSCRIBED,
                      "\"%s\" must first unsubscribe from HLAreportServiceInvocation", call->federate->name);
    federate_set_switch(call->federate, switch_of[call->number], enabled);
    return true;
}

static bool get_federation_switch(struct call *call)
{
    return reply_number(call, call->federation->switches[switch_of[call->number]]);
}

static bool get_resign_directive(struct call *call)
{
    return reply_number(call, call->federate->automatic_resign_action);
}

static bool set_resign_directive(struct call *call)
{
    enum resign_action action;
    if (!read_resign_action(call, &action))
        return false;
    call->federate->automatic_resign_action = action;
    return true;
}

const struct service switch_services[] = {
    {CALL_GET_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH, JOINED, get_federate_switch},
    {CALL_SET_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH, JOINED, set_federate_switch},
    {CALL_GET_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH, JOINED, get_federate_switch},
    {CALL_SET_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH, JOINED, set_federate_switch},
    {CALL_GET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH, JOINED, get_federate_switch},
    {CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH, JOINED, set_federate_switch},
    {CALL_GET_INTERACTION_RELEVANCE_ADVISORY_SWITCH, JOINED, get_federate_switch},
    {CALL_SET_INTERACTION_RELEVANCE_ADVISORY_SWITCH, JOINED, set_federate_switch},
    {CALL_GET_CONVEY_REGION_DESIGNATOR_SETS_SWITCH, JOINED, get_federate_switch},
    {CALL_SET_CONVEY_REGION_DESIGNATOR_SETS_SWITCH, JOINED, set_federate_switch},
    {CALL_GET_SERVICE_REPORTING_SWITCH, JOINED, get_federate_switch},
    {CALL_SET_SERVICE_REPORTING_SWITCH, JOINED, set_federate_switch},
    {CALL_GET_EXCEPTION_REPORTING_SWITCH, JOINED, get_federate_switch},
    {CALL_SET_EXCEPTION_REPORTING_SWITCH, JOINED, set_federate_switch},
    {CALL_GET_SEND_SERVICE_REPORTS_TO_FILE_SWITCH, JOINED, get_federate_switch},
    {CALL_SET_SEND_SERVICE_REPORTS_TO_FILE_SWITCH, JOINED, set_federate_switch},
    {CALL_GET_DELAY_SUBSCRIPTION_EVALUATION_SWITCH, JOINED, get_federation_switch},
    {CALL_GET_AUTO_PROVIDE_SWITCH, JOINED, get_federation_switch},
    {CALL_GET_ADVISORIES_USE_KNOWN_CLASS_SWITCH, JOINED, get_federation_switch},
    {CALL_GET_ALLOW_RELAXED_DDM_SWITCH, JOINED, get_federation_switch},
    {CALL_GET_NON_REGULATED_GRANT_SWITCH, JOINED, get_federation_switch},
    {CALL_GET_AUTOMATIC_RESIGN_DIRECTIVE, JOINED, get_resign_directive},
    {CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE, JOINED, set_resign_directive},
    {0},
};
