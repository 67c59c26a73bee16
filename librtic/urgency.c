#include "librtic/urgency.h"

#include "librtic/deadline.h"

#define SECONDS_PER_MICROSECOND 1e-6

/* The connection has an array of these. A federation has few priorities. */
struct tally {
    uint32_t priority;
    rtic_deadline_report report;
};

void urgency_begin(rtic_connection *connection)
{
    struct caller *caller = caller_of(connection);
    if (caller->event_arrived == 0)
        caller->event_arrived = monotonic_seconds();
}

static struct tally *tally_at(const struct buffer *tallies, size_t offset)
{
    return (struct tally *)(void *)(tallies->data + offset);
}

static rtic_deadline_report *report_for(struct buffer *tallies, uint32_t priority)
{
    size_t at = 0;
    while (at < tallies->size && tally_at(tallies, at)->priority != priority)
        at += sizeof(struct tally);
    struct tally fresh = {.priority = priority};
    if (at == tallies->size && !buffer_append(tallies, span_of(&fresh, sizeof fresh)))
        return NULL;
    return &tally_at(tallies, at)->report;
}

static void add_report(rtic_deadline_report *sum, rtic_deadline_report part)
{
    sum->messages += part.messages;
    sum->missed += part.missed;
    if (part.worst_lateness > sum->worst_lateness)
        sum->worst_lateness = part.worst_lateness;
}

void urgency_end(rtic_connection *connection, const struct urgency *urgency)
{
    connection->session.acknowledgement_wanted = true;
    if (urgency->deadline == 0)
        return;
    double allowed = ((double)urgency->deadline - urgency->waited) * SECONDS_PER_MICROSECOND;
    double lateness = monotonic_seconds() - caller_of(connection)->event_arrived - allowed;
    rtic_deadline_report *report = report_for(&connection->deadline_tallies, urgency->priority);
    if (report)
        add_report(report, (rtic_deadline_report){1, lateness > 0, lateness});
    else
        session_lose(&connection->session, "out of memory for counting deadlines");
}

rtic_status rtic_query_deadlines_sized(rtic_connection *connection, uint32_t least_priority, uint32_t most_priority,
                                       rtic_deadline_report *report, size_t report_size)
{
    static const char service[] = "queryDeadlines";
    if (!connection || least_priority > most_priority)
        return fail(connection, service, RTIC_E_INVALID_ARGUMENT, "the least priority is above the most");
    LOCKED(connection);
    rtic_deadline_report sum = {0};
    for (size_t at = 0; at < connection->deadline_tallies.size; at += sizeof(struct tally)) {
        const struct tally *tally = tally_at(&connection->deadline_tallies, at);
        if (tally->priority >= least_priority && tally->priority <= most_priority)
            add_report(&sum, tally->report);
    }
    return give_report(connection, service, span_of(&sum, sizeof sum), report, report_size);
}
