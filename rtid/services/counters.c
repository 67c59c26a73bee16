/* queryCounters, an extension. docs/api.md says what each counter means. */
#include "rtid/services/call.h"

static bool query_counters(struct call *call)
{
    const struct ddm_counters *ddm = &call->federation->ddm.counters;
    const struct meter *meter = &call->federation->meter;
    const struct {
        char *name;
        uint64_t value;
    } table[] = {
        {"ddm_time_ns", meter->ddm_time},
        {"control_messages", ddm->control_messages},
        {"filter_messages", meter->filter_messages},
        {"groups", ddm->groups},
        {"groups_peak", ddm->groups_peak},
        {"groups_created", ddm->groups_created},
        {"comparisons", ddm->comparisons},
        {"irrelevant_candidates", ddm->irrelevant_candidates},
        {"messages_sent", meter->sent.messages},
        {"bytes_sent", meter->sent.bytes},
        {"messages_delivered", meter->delivered.messages},
        {"bytes_delivered", meter->delivered.bytes},
        {"datagrams_received", meter->best_effort.datagrams_received},
        {"datagrams_sent", meter->best_effort.datagrams_sent},
        {"duplicates_dropped", meter->best_effort.duplicates_dropped},
        {"stale_dropped", meter->best_effort.stale_dropped},
        {"overflow_dropped", meter->best_effort.overflow_dropped},
        {"values_replaced", meter->best_effort.values_replaced},
    };
    Hla__Counter counters[COUNT_OF(table)], *pointers[COUNT_OF(table)];
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        pointers[i] = &counters[i];
        hla__counter__init(&counters[i]);
        counters[i].name = table[i].name;
        counters[i].value = table[i].value;
    }
    Hla__Counters result = HLA__COUNTERS__INIT;
    result.ddm_scheme = (char *)call->federation->ddm.options.scheme->name;
    result.n_counters = COUNT_OF(table);
    result.counters = pointers;
    return reply(call, &result.base);
}

const struct service counter_services[] = {
    {CALL_QUERY_COUNTERS, JOINED, query_counters},
    {0},
};
