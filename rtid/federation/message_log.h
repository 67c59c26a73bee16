/* The kept messages of a federation, until every federate has passed them. Starts zeroed.
 *
 * Messages mostly come in order of time, so they are chained in runs, and only the runs need a heap. */
#ifndef RTID_FEDERATION_MESSAGE_LOG_H
#define RTID_FEDERATION_MESSAGE_LOG_H

#include "rtid/base/heap.h"
#include "rtid/base/logical_time.h"

struct log_entry {
    time_bound expiry;
    struct log_entry *next; /* in its run */
};

struct message_log {
    struct heap runs;
    struct log_entry *newest;
    uint32_t count;
};

static inline void message_log_add(struct message_log *log, struct log_entry *entry, time_bound expiry)
{
    *entry = (struct log_entry){.expiry = expiry};
    if (log->newest && log->newest->expiry <= expiry)
        log->newest->next = entry;
    else
        heap_push(&log->runs, expiry, entry);
    log->newest = entry;
    log->count++;
}

/* Takes the entries that have expired at `horizon` out of one run, and returns them as a chain; or NULL. */
static inline struct log_entry *message_log_take(struct message_log *log, time_bound horizon)
{
    if (!heap_has_key_up_to(&log->runs, horizon))
        return NULL;
    struct log_entry *first = heap_pop(&log->runs).item, *last = first;
    for (log->count--; last->next && last->next->expiry <= horizon; log->count--)
        last = last->next;
    if (last->next)
        heap_push(&log->runs, last->next->expiry, last->next);
    if (last == log->newest)
        log->newest = NULL;
    last->next = NULL;
    return first;
}

/* Declares `entry`, each in no particular order. The log must not change meanwhile. */
#define message_log_for_each(entry, log)           \
    vec_for_each (entry##_run, &(log)->runs.slots) \
        for (struct log_entry * (entry) = entry##_run->item; (entry); (entry) = (entry)->next)

#endif
