/* How long an urgent message takes to reach a receiver that is busy with a flood: with and without rtid's lanes, and
 * with and without librtic's threads. */
#include <inttypes.h>

#include "scenarios/realtime/trial.h"

#define MOST_LATENCY_RATIO 0.05
#define LEAST_RATE_RATIO 0.8

static struct trial trial = {.bulk_count = 10000, .work = 100, .period = 2000, .deadline = 2000, .os_priority = 10};

static const struct option_row options[] = {
    {"bulk", "N", "Messages in the flood", .whole = &trial.bulk_count, .least = 1, .most = 1000000},
    {"work", "US", "Processor time that the receiver spends on each", .whole = &trial.work, .least = 1, .most = 100000},
    {"period", "US", "Between two alarms", .whole = &trial.period, .least = 100, .most = 1000000},
    {"deadline", "US", "Of an alarm", .whole = &trial.deadline, .least = 1, .most = 1000000},
    {"os-priority", "N", "SCHED_FIFO priority to ask for the urgent lane; 0 for none", .whole = &trial.os_priority,
     .least = 0, .most = 99},
    {0},
};

static const struct program program = {
    .name = "realtime",
    .description =
        "A periodic alarm shares a slow receiver with a flood. Shows the alarm's latency in tick mode and in\n"
        "threaded mode, first in order of arrival and then with priority lanes.",
    .options = options,
};

/* Each mode with lanes is compared with the same receiver without them. */
static const struct mode {
    const char *name, *baseline;
    bool threaded;
} modes[] = {
    {"tick", NULL, false},
    {"threaded", NULL, true},
    {"lanes-tick", "tick", false},
    {"lanes-threaded", "threaded", true},
};

static void print_row(const char *name, const json_t *row)
{
    printf("%-15s %9lld %9lld %9lld %7lld %9lld%s\n", name, json_count(row, "p50_us"), json_count(row, "p99_us"),
           json_count(row, "max_us"), json_count(row, "misses"), json_count(row, "bulk_per_second"),
           json_is_true(json_object_get(row, "ok")) ? "" : "  lost, repeated or reordered");
}

static double ratio_of(const json_t *results, const struct mode *mode, const char *key)
{
    json_int_t baseline = json_count(json_object_get(results, mode->baseline), key);
    return (double)json_count(json_object_get(results, mode->name), key) / (double)(baseline > 0 ? baseline : 1);
}

/* Returns whether they are met. */
static bool judge_targets(const json_t *results, const struct mode *mode, json_t *targets)
{
    double latency = ratio_of(results, mode, "p99_us"), rate = ratio_of(results, mode, "bulk_per_second");
    bool met = latency <= MOST_LATENCY_RATIO && rate >= LEAST_RATE_RATIO;
    printf("%s against %s: %.4f of the p99 (at most %.2f), %.2f of the bulk rate (at least %.2f): target %s.\n",
           mode->name, mode->baseline, latency, MOST_LATENCY_RATIO, rate, LEAST_RATE_RATIO, met ? "met" : "MISSED");
    json_object_set_new(targets, mode->name,
                        json_pack("{sf sf sb}", "p99_ratio", latency, "bulk_rate_ratio", rate, "met", met));
    return met;
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    printf("%" PRId64 " alarms, due in %" PRId64 " us, amid %" PRId64 " bulk messages of %" PRId64 " us each.\n\n",
           trial_alarm_count(&trial), trial.deadline, trial.bulk_count, trial.work);
    printf("%-15s %9s %9s %9s %7s %9s\n", "mode", "p50 us", "p99 us", "max us", "misses", "bulk/s");
    json_t *results = json_object(), *targets = json_object(), *row = NULL;
    bool ok = true, met = true;
    for (const struct mode *mode = modes; mode < modes + COUNT_OF(modes); mode++) {
        trial.lanes = mode->baseline != NULL;
        trial.threaded = mode->threaded;
        row = trial_run(&trial);
        print_row(mode->name, row);
        ok &= json_is_true(json_object_get(row, "ok"));
        json_object_set_new(results, mode->name, row);
    }
    putchar('\n');
    const char *refused = json_text(json_object_get(row, "system"), "not_permitted");
    if (*refused)
        printf("Not permitted here: %s.\n", refused);
    for (const struct mode *mode = modes; mode < modes + COUNT_OF(modes); mode++)
        if (mode->baseline)
            met &= judge_targets(results, mode, targets);
    puts(ok ? "Check passed: every message came once, and in its sender's order."
            : "Check FAILED: a message was lost, repeated or reordered.");
    return run_end(json_pack("{sb so so sb}", "ok", ok, "modes", results, "targets", targets, "targets_met", met));
}
