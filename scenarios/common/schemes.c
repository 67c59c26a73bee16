#include "scenarios/common/schemes.h"

#include <stdlib.h>
#include <string.h>

#define NAMES \
    "region", "fixed-grid", "dynamic-grid", "hybrid", "sort", "agent", "optimized-grid", "grid-filtered", "auto"

const char *const scheme_names[SCHEME_COUNT + 1] = {NAMES, NULL};
const char *const scheme_names_with_groups[] = {NAMES, "groups", NULL};

bool scheme_has_grid(const char *name)
{
    return strstr(name, "grid") || strcmp(name, "hybrid") == 0 || strcmp(name, "agent") == 0;
}

json_t *federate_counters(struct federate *self)
{
    rtic_counters *counters;
    must(self, rtic_query_counters(self->rti, &counters));
    json_t *values = json_pack("{ss}", "ddm", counters->ddm_scheme);
    for (size_t i = 0; i < counters->count; i++)
        json_object_set_new(values, counters->items[i].name, json_integer((json_int_t)counters->items[i].value));
    free(counters);
    return values;
}
