/* queryCounters, an extension. */
#include "rtid/federation/counters.h"
#include "rtid/services/call.h"

static bool query_counters(struct call *call)
{
    struct counters table = counters_of(call->federation);
    Hla__Counter counters[COUNTERS], *pointers[COUNTERS];
    for (size_t i = 0; i < COUNTERS; i++) {
        pointers[i] = &counters[i];
        hla__counter__init(&counters[i]);
        counters[i].name = (char *)table.items[i].name;
        counters[i].value = table.items[i].value;
    }
    Hla__Counters result = HLA__COUNTERS__INIT;
    result.ddm_scheme = (char *)call->federation->ddm.options.scheme->name;
    result.n_counters = COUNTERS;
    result.counters = pointers;
    return reply(call, &result.base);
}

const struct service counter_services[] = {
    {CALL_QUERY_COUNTERS, JOINED, query_counters},
    {0},
};
