/* A federation's counters, by name. docs/api.md says what each means. */
#ifndef RTID_FEDERATION_COUNTERS_H
#define RTID_FEDERATION_COUNTERS_H

#include "rtid/federation/federation.h"

enum { COUNTERS = 18 };

struct counter {
    const char *name;
    uint64_t value;
    bool is_level; /* not a running total */
};

struct counters {
    struct counter items[COUNTERS];
};

struct counters counters_of(const struct federation *federation);
/* The same, with no values. */
struct counters counter_kinds(void);

#endif
