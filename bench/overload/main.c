/* Shows that a subscriber that reads nothing costs rtid bounded memory, and costs other federations nothing. */
#include <math.h>
#include <string.h>

#include "bench/overload/bystanders.h"
#include "bench/overload/flood.h"
#include "scenarios/common/daemon.h"
#include "scenarios/common/run.h"
#include "scenarios/common/usage.h"

enum { SMALL = 16, PAGE = 4 << 10, LARGE = 1 << 20, HUGE_VALUE = 60 << 20, LEVEL_KIB = 128, LONGEST_SECONDS = 30 };

#define LEVEL_SECONDS 0.5

static const struct flood_plan plans[] = {
    {"small", SMALL, .senders = 1},
    {"4k", PAGE, .senders = 1},
    {"1m", LARGE, .senders = 1},
    {"60m", HUGE_VALUE, .senders = 1},
    {"small-4-senders", SMALL, .senders = MOST_SENDERS},
    {"60m-4-senders", HUGE_VALUE, .senders = MOST_SENDERS},
    {"constrained-small", SMALL, 1, .reader = READER_LAGS},
    {"constrained-60m", HUGE_VALUE, MOST_SENDERS, .reader = READER_LAGS},
    {"lagging-small", SMALL, 1, READER_LAGS, .timestamped = true},
    {"lagging-4k", PAGE, 1, READER_LAGS, .timestamped = true},
    {"lagging-60m", HUGE_VALUE, MOST_SENDERS, READER_LAGS, .timestamped = true},
    {"far-small", SMALL, 1, READER_ASKED_FAR, .timestamped = true},
    {"far-60m", HUGE_VALUE, MOST_SENDERS, READER_ASKED_FAR, .timestamped = true},
    {"best-effort-small", SMALL, 1, .best_effort = true},
    {"best-effort-60m", HUGE_VALUE, MOST_SENDERS, .best_effort = true},
    {"priorities-small", SMALL, 1, .priorities = true},
    {"priorities-60m", HUGE_VALUE, MOST_SENDERS, .priorities = true},
    {"objects", PAGE, 1, .traffic = SEND_OBJECTS},
    {"objects-lagging", PAGE, 1, READER_LAGS, SEND_OBJECTS, .timestamped = true},
    {"moves", 0, 1, .traffic = SEND_MOVES},
    {"moves-lagging", 0, 1, READER_LAGS, SEND_MOVES, .timestamped = true},
};

static const char *flood_names[COUNT_OF(plans) + 1], *only;
static int64_t most_mib = 400, most_ratio = 2000, still_for = 100;

static const struct option_row options[] = {
    {"flood", "NAME", "run only this one", .text = &only, .choices = flood_names},
    {"still-for", "S", "senders count as paused when nothing has run for this long", .thousandths = &still_for,
     .least = 1, .most = 10000},
    {"memory-limit", "MIB", "rtid's peak must be under this", .whole = &most_mib, .least = 1, .most = 1000000},
    {"delay-limit", "RATIO", "the most that another federation's round trip may be of that at an idle rtid",
     .thousandths = &most_ratio, .most = 1000000000},
    {0},
};

static const struct program program = {
    .name = "overload",
    .description = "Floods a subscriber that never ticks, each time at a fresh rtid with default settings. rtid's\n"
                   "memory must level off under the limit, and another federation must not notice.",
    .options = options,
};

struct outcome {
    bool level, paused, refused;
};

/* Senders are paused if neither they nor rtid use the processor. Memory may also stay level while they go on, but that
 * counts only once they have sent a good deal more than it took to reach the peak. */
static struct outcome await_level_memory(struct flood *flood)
{
    double start = seconds_now(), peak = 0, rose_at = start;
    long enough = 0;
    struct outcome outcome = {0};
    while (!outcome.level && peak < (double)most_mib && seconds_now() < start + LONGEST_SECONDS) {
        outcome.paused = flood_stands_still(flood, (double)still_for / 1000);
        long sent = flood->counts->sent;
        double latest = usage_peak_mib(run_rtid_pid());
        if ((latest - peak) * 1024 >= LEVEL_KIB) {
            peak = latest;
            rose_at = seconds_now();
            enough = sent + sent / 4 + (long)flood->plan->senders;
        }
        outcome.level = outcome.paused || (sent > enough && seconds_now() > rose_at + LEVEL_SECONDS);
    }
    outcome.refused = flood->counts->refused > 0;
    return outcome;
}

static const char *describe(struct outcome outcome)
{
    if (outcome.refused)
        return outcome.paused ? "refused, paused" : "refused";
    return outcome.paused ? "paused" : "not held up";
}

static json_t *try_flood(const struct flood_plan *plan, const struct bystanders *control)
{
    struct bystanders bystanders = bystanders_start(run_rtid_address());
    struct flood flood;
    flood_start(&flood, plan);
    struct outcome outcome = await_level_memory(&flood);
    long sent = flood.counts->sent;
    /* Senders that still run would compete for the processors, as those of any busy federation do. */
    if (!outcome.paused)
        flood_stop_senders(&flood);
    double ratio = bystanders_compare(&bystanders, control);
    flood_stop_senders(&flood);
    const char *reader = flood_end(&flood) ? "kept" : "disconnected";
    double peak = usage_peak_mib(run_rtid_pid());
    if (isnan(peak))
        run_fail("cannot read rtid's peak memory");
    bystanders_leave(&bystanders);
    run_stop_rtid();

    const char *fault = peak >= (double)most_mib            ? "  FAILED: too much memory"
                        : !outcome.level                    ? "  FAILED: memory still grows"
                        : ratio * 1000 > (double)most_ratio ? "  FAILED: the other federation notices"
                                                            : "";
    printf("%-18s %9ld %9.0f  %-16s %-13s %10.2f%s\n", plan->name, sent, peak, describe(outcome), reader, ratio, fault);
    return json_pack("{ss sb sI sf ss ss sf}", "name", plan->name, "ok", !*fault, "sent", (json_int_t)sent, "peak_mib",
                     peak, "senders", describe(outcome), "reader", reader, "round_trip_ratio", ratio);
}

int main(int argc, char **argv)
{
    (void)argc;
    for (size_t i = 0; i < COUNT_OF(plans); i++)
        flood_names[i] = plans[i].name;
    run_begin(&program, argv);
    static const char *const flags[] = {"--log-level", "error", NULL};
    run_set_rtid_flags(flags);
    struct daemon idle = {0};
    struct sentence problem = {0};
    if (!daemon_start(&idle, &problem))
        run_fail("%s", problem.text);
    struct bystanders control = bystanders_start(idle.address);

    printf("%-18s %9s %9s  %-16s %-13s %10s\n", "flood", "sent", "peak MiB", "senders", "reader", "round trip");
    json_t *floods = json_array();
    bool ok = true;
    for (size_t i = 0; i < COUNT_OF(plans); i++) {
        if (only && strcmp(only, plans[i].name) != 0)
            continue;
        json_t *result = try_flood(&plans[i], &control);
        ok &= json_is_true(json_object_get(result, "ok"));
        json_array_append_new(floods, result);
    }
    bystanders_leave(&control);
    children_stop(&idle.process, 1);
    puts("The round trip is another federation's, over that at an idle rtid.");
    puts(ok ? "Check passed: memory is bounded, and the other federation does not notice." : "Check FAILED.");
    return run_end(json_pack("{sb so}", "ok", ok, "floods", floods));
}
