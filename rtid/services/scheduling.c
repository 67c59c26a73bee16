/* The scheduling service, an extension. docs/realtime.md describes it. */
#include <inttypes.h>

#include "rtid/federation/priorities.h"
#include "rtid/services/arguments.h"

#define AN_HOUR UINT64_C(3600000000)

enum { PERCENT = 100 };

static bool read_traffic_class(struct call *call, struct traffic_class *traffic)
{
    const Hla__Traffic *request = call->arguments;
    bool is_interaction = request->interaction_class.len > 0;
    if (is_interaction == (request->object_class.len > 0))
        return refuse(call, E_INVALID_ARGUMENT, "name either an interaction class or an object class");
    if (is_interaction && request->attributes && request->attributes->n_handles > 0)
        return refuse(call, E_ATTRIBUTE_NOT_DEFINED, "an interaction class has no attributes");
    *traffic =
        (struct traffic_class){.class = is_interaction ? read_class(call, INTERACTION_CLASS, request->interaction_class)
                                                       : read_class(call, OBJECT_CLASS, request->object_class)};
    return traffic->class && read_attributes(call, traffic->class, request->attributes, &traffic->attributes);
}

static bool read_duration(struct call *call, const char *what, uint64_t given, uint32_t *duration)
{
    if (given == 0 || given > AN_HOUR)
        return refuse(call, E_INVALID_ARGUMENT, "the %s must be from 1 us to an hour, not %" PRIu64 " us", what, given);
    *duration = (uint32_t)given;
    return true;
}

static bool read_task(struct call *call, struct task *task)
{
    const Hla__Traffic *request = call->arguments;
    task->importance = request->importance;
    return read_duration(call, "period", request->period, &task->period) &&
           read_duration(call, "deadline", request->deadline ? request->deadline : request->period, &task->deadline) &&
           read_duration(call, "worst-case time", request->worst_case_time, &task->cost);
}

static const char *name_of(const struct call *call, const struct description *description)
{
    const handle_set *attributes = &description->traffic.attributes;
    const char *first =
        attributes->count ? fom_member(call->federation->fom, OBJECT_CLASS, *attributes->items)->name : "";
    char *text = format_text("%s%s%s%s, as \"%s\" describes it,", description->traffic.class->name,
                             attributes->count ? "." : "", first, attributes->count > 1 ? " and more" : "",
                             federate_with_handle(call->federation, description->federate)->name);
    char *kept = memcpy(call_alloc(call, strlen(text) + 1, 1), text, strlen(text) + 1);
    free(text);
    return kept;
}

static bool refuse_overrun(struct call *call, const struct overrun *overrun)
{
    const char *name = name_of(call, &overrun->description);
    const char *policy = scheduling_policy_names[call->federation->settings.scheduling];
    const struct task *task = &overrun->description.task;
    double percent = PERCENT * overrun->verdict.load;
    if (overrun->verdict.outcome == DEADLINE_MISSED)
        return refuse(call, E_NOT_SCHEDULABLE,
                      "%s would miss its deadline of %u us by %" PRIu64 " us under %s scheduling", name, task->deadline,
                      task->response_time - task->deadline, policy);
    if (overrun->verdict.outcome == OVERLOADED)
        return refuse(call, E_NOT_SCHEDULABLE,
                      "%s would miss its deadline of %u us by more and more: with the traffic that is at least as "
                      "urgent under %s scheduling, it needs %g%% of the time",
                      name, task->deadline, policy, percent);
    return refuse(call, E_NOT_SCHEDULABLE,
                  "%s cannot be shown to meet its deadline: with the traffic that is at least as urgent under %s "
                  "scheduling, it needs %g%% of the time, in busy periods that are too long to analyse",
                  name, policy, percent);
}

static bool describe_traffic(struct call *call)
{
    struct description description = {.federate = call->federate->handle};
    if (!read_traffic_class(call, &description.traffic) || !read_task(call, &description.task))
        return false;
    if (call->federation->priorities->descriptions.count == MOST_DESCRIPTIONS &&
        !priorities_find(call->federate, &description.traffic))
        return refuse(call, E_LIMIT_EXCEEDED, "a federation may have %d descriptions of traffic, and \"%s\" has",
                      MOST_DESCRIPTIONS, call->federation->name);
    struct overrun overrun;
    return priorities_describe(call->federate, &description, &overrun) || refuse_overrun(call, &overrun);
}

static bool withdraw_traffic(struct call *call)
{
    struct traffic_class traffic;
    if (!read_traffic_class(call, &traffic))
        return false;
    struct description *description = priorities_find(call->federate, &traffic);
    if (!description)
        return refuse(call, E_INVALID_ARGUMENT, "\"%s\" has not described %s%s", call->federate->name,
                      traffic.class->name, traffic.class->kind == OBJECT_CLASS ? " with exactly these attributes" : "");
    priorities_withdraw(call->federation, description);
    return true;
}

static void add_entry(const struct call *call, Hla__Schedule *schedule, const struct description *description)
{
    struct described {
        Hla__ScheduledTraffic entry;
        Hla__Traffic traffic;
        uint8_t class[BOXED_HANDLE_SIZE], federate[BOXED_HANDLE_SIZE];
    } *out = call_alloc(call, 1, sizeof *out);
    *out = (struct described){.entry = HLA__SCHEDULED_TRAFFIC__INIT, .traffic = HLA__TRAFFIC__INIT};
    const struct traffic_class *traffic = &description->traffic;
    *(traffic->class->kind == OBJECT_CLASS ? &out->traffic.object_class : &out->traffic.interaction_class) =
        box_handle(out->class, traffic->class->handle);
    out->traffic.attributes =
        allocated(box_handle_set(call->scratch, traffic->attributes.items, traffic->attributes.count));
    out->traffic.period = description->task.period;
    out->traffic.deadline = description->task.deadline;
    out->traffic.worst_case_time = description->task.cost;
    out->traffic.importance = description->task.importance;
    out->entry.traffic = &out->traffic;
    if (description->federate != 0)
        out->entry.federate = box_handle(out->federate, description->federate);
    out->entry.priority = description->task.priority;
    out->entry.response_time = description->task.response_time;
    schedule->entries[schedule->n_entries++] = &out->entry;
}

static bool query_schedule(struct call *call)
{
    const struct priorities *priorities = call->federation->priorities;
    Hla__Schedule result = HLA__SCHEDULE__INIT;
    result.policy = (char *)scheduling_policy_names[call->federation->settings.scheduling];
    result.entries = call_alloc(call, (size_t)priorities->descriptions.count + priorities->configured.count,
                                sizeof(Hla__ScheduledTraffic *));
    vec_for_each (description, &priorities->descriptions)
        add_entry(call, &result, description);
    vec_for_each (configured, &priorities->configured) {
        handle_set attributes = {.items = &configured->attribute, .count = configured->attribute != 0};
        add_entry(
            call, &result,
            &(struct description){.traffic = {configured->class, attributes}, .task.priority = configured->priority});
    }
    result.n_unmatched_names = priorities->unmatched.count;
    result.unmatched_names = (char **)priorities->unmatched.items;
    return reply(call, &result.base);
}

const struct service scheduling_services[] = {
    {CALL_DESCRIBE_TRAFFIC, JOINED, describe_traffic},
    {CALL_WITHDRAW_TRAFFIC, JOINED, withdraw_traffic},
    {CALL_QUERY_SCHEDULE, JOINED, query_schedule},
    {0},
};
