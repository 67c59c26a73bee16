#include <stdlib.h>

#include "librtic/call.h"
#include "librtic/path.h"

/* In one allocation: the head, the items, and rtid's names. */
static rtic_counters *copy_counters(const Hla__Counters *result, const struct membership *member,
                                    const struct path *path)
{
    const struct filter_counters *filter = &member->filter_counters;
    struct path_counters datagrams = path ? path->counters : (struct path_counters){0};
    const rtic_counter own[] = {
        {"own_sends_filtered", filter->sends_filtered},
        {"own_comparisons", filter->comparisons},
        {"own_ddm_time_ns", filter->time},
        {"own_settling_updates", member->settling_updates},
        {"own_datagrams_sent", datagrams.datagrams_sent},
        {"own_datagrams_received", datagrams.datagrams_received},
        {"own_duplicates_dropped", datagrams.duplicates_dropped},
        {"own_stale_dropped", datagrams.stale_dropped},
        {"own_overflow_dropped", datagrams.overflow_dropped},
        {"own_site_reflections", datagrams.site_reflections},
    };
    size_t count = result->n_counters + sizeof own / sizeof *own, text_size = strlen(result->ddm_scheme) + 1;
    for (size_t i = 0; i < result->n_counters; i++)
        text_size += strlen(result->counters[i]->name) + 1;
    rtic_counters *counters = malloc(sizeof *counters + count * sizeof *own + text_size);
    if (!counters)
        return NULL;
    rtic_counter *items = (rtic_counter *)(counters + 1);
    char *room = (char *)(items + count);
    *counters = (rtic_counters){keep_text(&room, result->ddm_scheme), items, count};
    for (size_t i = 0; i < result->n_counters; i++)
        items[i] = (rtic_counter){keep_text(&room, result->counters[i]->name), result->counters[i]->value};
    memcpy(items + result->n_counters, own, sizeof own);
    return counters;
}

rtic_status rtic_query_counters(rtic_connection *connection, rtic_counters **counters)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_QUERY_COUNTERS);
    if (counters)
        *counters = NULL;
    if (!call_require(&call, (const void *)counters, "counters"))
        return call.status;
    const Hla__Counters *result = call_result(&call, NULL);
    if (result)
        *counters = copy_counters(result, &connection->member, connection->session.path);
    if (!*counters)
        call_fail(&call, RTIC_E_OUT_OF_MEMORY, "no room for the counters");
    return call.status;
}

const rtic_counter *rtic_find_counter(const rtic_counters *counters, const char *name)
{
    for (size_t i = 0; counters && name && i < counters->count; i++)
        if (strcmp(counters->items[i].name, name) == 0)
            return &counters->items[i];
    return NULL;
}
