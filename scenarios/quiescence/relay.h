/* A process on the loopback interface between the federates and rtid's UDP port. It drops, duplicates and reorders
 * datagrams, both ways. TCP does not pass through it. */
#ifndef SCENARIOS_QUIESCENCE_RELAY_H
#define SCENARIOS_QUIESCENCE_RELAY_H

#include <stdatomic.h>
#include <stdint.h>

#include "scenarios/common/children.h"

/* In percent of the datagrams on each hop. */
struct impairment {
    int64_t loss, duplication, reordering;
};

/* In shared memory. Until it is `on`, the relay passes everything and counts nothing. */
struct relay_panel {
    atomic_bool on;
    atomic_int_fast64_t datagrams, bytes; /* as they reach the relay */
    atomic_int_fast64_t dropped, duplicated, reordered;
};

struct relay {
    struct child process;
    struct sentence address;
};

/* A failure fails the run. Stop `process` with children_stop(). */
void relay_start(struct relay *relay, const char *rtid_address, struct impairment impairment, uint64_t seed,
                 struct relay_panel *panel);

#endif
