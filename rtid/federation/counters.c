#include "rtid/federation/counters.h"

static struct counters list_counters(const struct ddm_counters *ddm, const struct meter *meter)
{
    return (struct counters){{
        {"ddm_time_ns", meter->ddm_time, false},
        {"control_messages", ddm->control_messages, false},
        {"filter_messages", meter->filter_messages, false},
        {"groups", ddm->groups, true},
        {"groups_peak", ddm->groups_peak, true},
        {"groups_created", ddm->groups_created, false},
        {"comparisons", ddm->comparisons, false},
        {"irrelevant_candidates", ddm->irrelevant_candidates, false},
        {"messages_sent", meter->sent.messages, false},
        {"bytes_sent", meter->sent.bytes, false},
        {"messages_delivered", meter->delivered.messages, false},
        {"bytes_delivered", meter->delivered.bytes, false},
        {"datagrams_received", meter->best_effort.datagrams_received, false},
        {"datagrams_sent", meter->best_effort.datagrams_sent, false},
        {"duplicates_dropped", meter->best_effort.duplicates_dropped, false},
        {"stale_dropped", meter->best_effort.stale_dropped, false},
        {"overflow_dropped", meter->best_effort.overflow_dropped, false},
        {"values_replaced", meter->best_effort.values_replaced, false},
    }};
}

struct counters counters_of(const struct federation *federation)
{
    return list_counters(&federation->ddm.counters, &federation->meter);
}

struct counters counter_kinds(void)
{
    return list_counters(&(struct ddm_counters){0}, &(struct meter){0});
}
