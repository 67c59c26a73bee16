/* What rtid and librtic aim for. */
#include <math.h>
#include <string.h>

#include "bench/micro/driver/report.h"

enum { TARGET_BYTES = 64, MEMORY_LIMIT_MIB = 32 };
enum bound { AT_LEAST, AT_MOST };

static const char *const bound_names[] = {"at least", "at most"};
static const double idle_limit_percent = 0.1; /* Beginning and ending the wait is not free. */

struct median {
    const char *row;
    enum contender contender;
};

// clang-format off
static const struct ratio_target {
    const char *name, *what;
    enum figure figure;
    struct median of, over;
    enum bound bound;
    double limit;
    double scale;       /* 1 by default */
    bool replaces_peer; /* about what 40 times OpenRTI comes to */
} ratio_targets[] = {
    {"latency_p50", "latency p50 / floor",
     P50, {"latency", RTID}, {"latency", FLOOR}, AT_MOST, .limit = 1.25},
    {"latency_p99", "latency p99 / floor",
     P99, {"latency", RTID}, {"latency", FLOOR}, AT_MOST, .limit = 1.5},
    {"throughput_to_peer", "throughput / peer",
     RATE, {"throughput", RTID}, {"throughput", PEER}, AT_LEAST, .limit = 40},
    {"throughput", "throughput / floor",
     RATE, {"throughput", RTID}, {"throughput", FLOOR}, AT_LEAST, 1.0 / 8, .replaces_peer = true},
    {"unbatched", "unbatched / floor",
     RATE, {"unbatched", RTID}, {"unbatched", FLOOR}, AT_LEAST, .limit = 0.8},
    {"fanout_to_peer", "fanout / peer",
     RATE, {"fanout", RTID}, {"fanout", PEER}, AT_LEAST, .limit = 40},
    {"fanout", "fanout / floor",
     RATE, {"fanout", RTID}, {"fanout", FLOOR}, AT_LEAST, 1.0 / 6, .replaces_peer = true},
    {"timestep_2", "timestep-2 / floor",
     RATE, {"timestep-2", RTID}, {"timestep-2", FLOOR}, AT_LEAST, .limit = 0.6},
    {"timestep_8", "timestep-8 / floor",
     RATE, {"timestep-8", RTID}, {"timestep-8", FLOOR}, AT_LEAST, .limit = 0.6},
    {"timestep_32", "timestep-32 / floor",
     RATE, {"timestep-32", RTID}, {"timestep-32", FLOOR}, AT_LEAST, .limit = 0.6},
    {"timestamped", "timestamped / throughput",
     RATE, {"timestamped", RTID}, {"throughput", RTID}, AT_LEAST, .limit = 0.5},
    {"latency_growth", "latency p50, 1000 federates / 2",
     P50, {"latency-1000", RTID}, {"latency", RTID}, AT_MOST, .limit = 1.2},
    {"ring_growth", "ring step per federate, 256 / 32",
     RATE, {"ring-32", RTID}, {"ring-256", RTID}, AT_MOST, 2, .scale = 32.0 / 256},
};
// clang-format on

static double median_of(const struct results *results, struct median which, enum figure figure)
{
    for (const struct row *row = results->rows; row < results->rows + results->row_count; row++)
        if (row->bytes == TARGET_BYTES && strcmp(row->shape->name, which.row) == 0)
            return summarize(row, which.contender, figure).median;
    return NAN;
}

static double peak_mib(const struct results *results, bool at_target_size)
{
    double peak = NAN;
    for (const struct row *row = results->rows; row < results->rows + results->row_count; row++)
        if ((row->bytes == TARGET_BYTES) == at_target_size)
            peak = fmax(peak, row->peak_mib);
    return peak;
}

static void judge(json_t *verdicts, const char *name, const char *what, double value, enum bound bound, double limit)
{
    if (isnan(value))
        return;
    if (json_object_size(verdicts) == 0)
        printf("\nTargets, at %d bytes unless they say otherwise:\n", TARGET_BYTES);
    bool met = bound == AT_MOST ? value <= limit : value >= limit;
    printf("  %-7s%-38s%10.3f, %s %.3g\n", met ? "met" : "MISSED", what, value, bound_names[bound], limit);
    json_object_set_new(verdicts, name,
                        json_pack("{ss sf ss sf sb}", "what", what, "value", value, "bound", bound_names[bound],
                                  "limit", limit, "met", met));
}

json_t *report_targets(const struct results *results)
{
    json_t *verdicts = json_object();
    for (const struct ratio_target *target = ratio_targets; target < ratio_targets + COUNT_OF(ratio_targets);
         target++) {
        double ratio =
            median_of(results, target->of, target->figure) / median_of(results, target->over, target->figure);
        if (!target->replaces_peer || !results->has_peer)
            judge(verdicts, target->name, target->what, target->scale > 0 ? ratio * target->scale : ratio,
                  target->bound, target->limit);
    }
    judge(verdicts, "memory", "rtid's peak MiB", peak_mib(results, true), AT_MOST, MEMORY_LIMIT_MIB);
    judge(verdicts, "memory_other_sizes", "rtid's peak MiB at the other sizes", peak_mib(results, false), AT_MOST,
          MEMORY_LIMIT_MIB);
    judge(verdicts, "idle_rtid", "idle rtid, % of a core", results->idle_rtid_percent, AT_MOST, idle_limit_percent);
    judge(verdicts, "idle_federate", "waiting federate, % of a core", results->idle_federate_percent, AT_MOST,
          idle_limit_percent);
    return verdicts;
}
