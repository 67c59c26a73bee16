/* What a federation measures of its own work, beside the DDM coordinator's counters. */
#ifndef RTID_FEDERATION_METER_H
#define RTID_FEDERATION_METER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Nanoseconds on a clock that never goes back. */
typedef uint64_t monotonic_clock(void);

/* Updates, interactions and deletions, by the size of their encoded arguments. */
struct traffic {
    uint64_t messages, bytes;
};

/* docs/best-effort.md says what each counts. */
struct best_effort_meter {
    uint64_t datagrams_received, datagrams_sent, duplicates_dropped, stale_dropped, overflow_dropped, values_replaced;
};

/* These two are for rtid/monitor, and start zeroed. */
struct traffic_sample {
    uint64_t at, sent, delivered;
};

struct stall {
    uint64_t state, since;
    bool is_logged;
};

struct meter {
    monotonic_clock *clock; /* without one, no time is counted */
    bool timing;
    uint64_t ddm_time;
    struct traffic sent, delivered;
    uint64_t filter_messages;
    struct best_effort_meter best_effort;
    struct traffic_sample earlier, latest;
    struct stall time_stall;
    uint32_t time_holder; /* of that stall, or 0 */
};

static inline void traffic_count(struct traffic *traffic, size_t bytes)
{
    traffic->messages++;
    traffic->bytes += bytes;
}

/* Returns NULL if there is nothing to stop, as within other work that is being timed. */
static inline struct meter *meter_start(struct meter *meter, bool wanted)
{
    if (!wanted || meter->timing || !meter->clock)
        return NULL;
    meter->timing = true;
    meter->ddm_time -= meter->clock();
    return meter;
}

static inline void meter_stop(struct meter *const *started)
{
    if (!*started)
        return;
    (*started)->ddm_time += (*started)->clock();
    (*started)->timing = false;
}

/* Counts the rest of the enclosing block as DDM time. */
#define TIME_AS_DDM_IF(federation, wanted) \
    __attribute__((cleanup(meter_stop), unused)) struct meter *const timed = meter_start(&(federation)->meter, wanted)
#define TIME_AS_DDM(federation) TIME_AS_DDM_IF(federation, true)

#endif
