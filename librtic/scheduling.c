#include <stdlib.h>

#include "librtic/call.h"

#define MICROSECONDS_PER_SECOND 1e6
#define LONGEST_DURATION 3600.0
#define ROUNDING 0.5

static uint64_t call_duration(struct call *call, double seconds, const char *what)
{
    double microseconds = seconds * MICROSECONDS_PER_SECOND + ROUNDING;
    if (microseconds >= 1 && seconds <= LONGEST_DURATION)
        return (uint64_t)microseconds;
    call_fail(call, RTIC_E_INVALID_ARGUMENT, "%s must be from a microsecond to an hour, not %g s", what, seconds);
    return 0;
}

static void add_timing(struct call *call, Hla__Traffic *arguments, const rtic_traffic *traffic)
{
    arguments->period = call_duration(call, traffic->period, "period");
    arguments->deadline = traffic->deadline == 0 ? 0 : call_duration(call, traffic->deadline, "deadline");
    arguments->worst_case_time = call_duration(call, traffic->worst_case_time, "worst_case_time");
    if (traffic->importance > UINT32_MAX)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "importance must be below 2^32");
    arguments->importance = (uint32_t)traffic->importance;
}

static rtic_status call_with_traffic(rtic_connection *connection, enum call_number number, const rtic_traffic *given,
                                     size_t given_size)
{
    struct call call = call_begin(connection, number);
    rtic_traffic traffic = {0};
    call_require(&call, given, "traffic");
    call_options(&call, &traffic, sizeof traffic, given, given_size);
    bool is_interaction = traffic.interaction_class.id != 0;
    if (is_interaction == (traffic.object_class.id != 0))
        call_fail(&call, RTIC_E_INVALID_ARGUMENT, "give either interaction_class or object_class");
    Hla__Traffic arguments = HLA__TRAFFIC__INIT;
    uint8_t class[BOXED_HANDLE_SIZE];
    if (is_interaction)
        arguments.interaction_class = box_handle(class, traffic.interaction_class.id);
    else
        arguments.object_class = box_handle(class, traffic.object_class.id);
    arguments.attributes = call_handles(&call, traffic.attributes, traffic.attribute_count, "attributes");
    if (number == CALL_DESCRIBE_TRAFFIC)
        add_timing(&call, &arguments, &traffic);
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_describe_traffic_sized(rtic_connection *connection, const rtic_traffic *traffic, size_t traffic_size)
{
    return call_with_traffic(connection, CALL_DESCRIBE_TRAFFIC, traffic, traffic_size);
}

rtic_status rtic_withdraw_traffic_sized(rtic_connection *connection, const rtic_traffic *traffic, size_t traffic_size)
{
    return call_with_traffic(connection, CALL_WITHDRAW_TRAFFIC, traffic, traffic_size);
}

struct kept_entry {
    rtic_scheduled_traffic entry;
    rtic_traffic traffic;
};

static size_t attribute_count_of(const Hla__Traffic *traffic)
{
    return traffic->attributes ? traffic->attributes->n_handles : 0;
}

static void copy_entry(struct kept_entry *kept, const Hla__ScheduledTraffic *entry, rtic_attribute *attributes)
{
    const Hla__Traffic *traffic = entry->traffic;
    kept->traffic = (rtic_traffic){
        .interaction_class = {unbox_handle(traffic->interaction_class)},
        .object_class = {unbox_handle(traffic->object_class)},
        .attributes = attributes,
        .attribute_count = attribute_count_of(traffic),
        .period = (double)traffic->period / MICROSECONDS_PER_SECOND,
        .deadline = (double)traffic->deadline / MICROSECONDS_PER_SECOND,
        .worst_case_time = (double)traffic->worst_case_time / MICROSECONDS_PER_SECOND,
        .importance = traffic->importance,
    };
    for (size_t i = 0; i < kept->traffic.attribute_count; i++)
        attributes[i].id = unbox_handle(traffic->attributes->handles[i]);
    kept->entry = (rtic_scheduled_traffic){&kept->traffic,
                                           {unbox_handle(entry->federate)},
                                           entry->priority,
                                           (double)entry->response_time / MICROSECONDS_PER_SECOND};
}

/* In one allocation, with the most strictly aligned parts first. */
static rtic_schedule *copy_schedule(const Hla__Schedule *result)
{
    size_t count = result->n_entries, name_count = result->n_unmatched_names;
    size_t attribute_count = 0, text_size = strlen(result->policy) + 1;
    for (size_t i = 0; i < count; i++)
        attribute_count += attribute_count_of(result->entries[i]->traffic);
    for (size_t i = 0; i < name_count; i++)
        text_size += strlen(result->unmatched_names[i]) + 1;
    struct {
        rtic_schedule schedule;
        struct kept_entry kept[];
    } *all = malloc(sizeof *all + count * sizeof *all->kept + (count + name_count) * sizeof(void *) +
                    attribute_count * sizeof(rtic_attribute) + text_size);
    if (!all)
        return NULL;
    const rtic_scheduled_traffic **entries = (const rtic_scheduled_traffic **)(all->kept + count);
    const char **names = (const char **)(entries + count);
    rtic_attribute *attributes = (rtic_attribute *)(names + name_count);
    char *room = (char *)(attributes + attribute_count);
    for (size_t i = 0; i < count; i++) {
        copy_entry(&all->kept[i], result->entries[i], attributes);
        attributes += all->kept[i].traffic.attribute_count;
        entries[i] = &all->kept[i].entry;
    }
    for (size_t i = 0; i < name_count; i++)
        names[i] = keep_text(&room, result->unmatched_names[i]);
    all->schedule = (rtic_schedule){keep_text(&room, result->policy), entries, count, names, name_count};
    return &all->schedule;
}

static bool is_complete(const Hla__Schedule *result)
{
    for (size_t i = 0; i < result->n_entries; i++)
        if (!result->entries[i]->traffic)
            return false;
    return true;
}

rtic_status rtic_query_schedule(rtic_connection *connection, rtic_schedule **schedule)
{
    struct call call = call_begin(connection, CALL_QUERY_SCHEDULE);
    if (schedule)
        *schedule = NULL;
    if (!call_require(&call, (const void *)schedule, "schedule"))
        return call.status;
    const Hla__Schedule *result = call_result(&call, NULL);
    if (result && !is_complete(result))
        call_reject_result(&call);
    else if (result)
        *schedule = copy_schedule(result);
    if (!*schedule)
        call_fail(&call, RTIC_E_OUT_OF_MEMORY, "no room for the schedule");
    return call.status;
}
