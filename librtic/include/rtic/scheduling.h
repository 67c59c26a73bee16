/* The scheduling service, which turns descriptions of traffic into priorities. docs/realtime.md explains it. */
#ifndef RTIC_SCHEDULING_H
#define RTIC_SCHEDULING_H

#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* A class of traffic, subclasses included. Times are in seconds, to the nearest microsecond and at most an hour. */
typedef struct rtic_traffic {
    rtic_interaction_class interaction_class; /* either this, */
    rtic_object_class object_class;           /* or this */
    const rtic_attribute *attributes;         /* of the object class; none stands for all */
    size_t attribute_count;

    double period;          /* the shortest time between two messages */
    double deadline;        /* by which a message must have been handled; the default is the period */
    double worst_case_time; /* that a receiver needs to handle one */
    uint64_t importance;    /* higher is more important; below 2^32 */
} rtic_traffic;

RTIC_API rtic_status rtic_describe_traffic_sized(rtic_connection *connection, const rtic_traffic *traffic,
                                                 size_t traffic_size);
RTIC_API rtic_status rtic_withdraw_traffic_sized(rtic_connection *connection, const rtic_traffic *traffic,
                                                 size_t traffic_size);

/* Adds to the federation's schedule, until this federate withdraws the description or resigns. It replaces the
 * federate's earlier description of the same class and attributes.
 * RTIC_E_NOT_SCHEDULABLE: some traffic would miss its deadline, as the error text explains. Nothing has changed. */
static inline rtic_status rtic_describe_traffic(rtic_connection *connection, const rtic_traffic *traffic)
{
    return rtic_describe_traffic_sized(connection, traffic, sizeof *traffic);
}

/* Only the class and the attributes count, and they must be those that were described. */
static inline rtic_status rtic_withdraw_traffic(rtic_connection *connection, const rtic_traffic *traffic)
{
    return rtic_withdraw_traffic_sized(connection, traffic, sizeof *traffic);
}

/* This and rtic_schedule grow at their end. */
typedef struct rtic_scheduled_traffic {
    const rtic_traffic *traffic;
    rtic_federate federate; /* that described it; none for a priority setting, whose times are 0 */
    uint32_t priority;      /* higher is more urgent */
    double response_time;   /* at worst, in seconds */
} rtic_scheduled_traffic;

typedef struct rtic_schedule {
    const char *policy;                           /* the federation's `scheduling` setting */
    const rtic_scheduled_traffic *const *entries; /* the descriptions, oldest first, then the priority settings */
    size_t entry_count;
    const char *const *unmatched_names; /* of the priority settings that match nothing in the FOM so far */
    size_t unmatched_name_count;
} rtic_schedule;

/* One free() releases all of `*schedule`. */
RTIC_API rtic_status rtic_query_schedule(rtic_connection *connection, rtic_schedule **schedule);

RTIC_END_DECLARATIONS

#endif
