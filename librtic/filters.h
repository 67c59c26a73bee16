/* What rtid has said about who wants this federate's sends. It is taken in as it arrives, without waiting for a tick,
 * and it stays empty unless the federation's scheme filters at the sender. */
#ifndef LIBRTIC_FILTERS_H
#define LIBRTIC_FILTERS_H

#include "librtic/buffer.h"
#include "proto/boxed.h"

enum { FILTER_KINDS = HLA__FILTER__KIND__AGENT + 1 };

struct filter_entry {
    uint32_t handle;
    Hla__Filter *filter; /* NULL once it is withdrawn */
    uint64_t changed_by; /* the id of this federate's latest one-way call that bears on it */
};

struct filter_table {
    struct buffer entries; /* in order of handle */
    size_t withdrawn;
};

/* Starts zeroed. */
struct filters {
    bool active;
    bool given_up;     /* something could not be kept, so nothing is filtered in this join */
    uint64_t answered; /* they reflect the calls up to this id */
    double next_look;  /* at the socket, for a federate that does not tick */
    struct filter_table tables[FILTER_KINDS];
};

/* Applies a changeFilters callback, which rtid wrote when it had served the call `answered`. */
void filters_change(struct filters *filters, byte_span arguments, uint64_t answered);
void filters_free(struct filters *filters);

/* NULL if there is none, or if it may be out of date. */
const Hla__Filter *filters_find(const struct filters *filters, Hla__Filter__Kind kind, uint32_t handle);
/* Puts the filter out of use until rtid has answered this call. */
void filters_doubt(struct filters *filters, Hla__Filter__Kind kind, uint32_t handle, uint64_t call_id);

static inline struct filter_entry *table_entries(const struct filter_table *table)
{
    return (struct filter_entry *)(void *)table->entries.data;
}

static inline size_t table_count(const struct filter_table *table)
{
    return table->entries.size / sizeof(struct filter_entry);
}

#endif
