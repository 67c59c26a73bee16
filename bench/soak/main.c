/* Shows that federates and federations leave nothing behind in rtid, however they end. */
#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "bench/chaos/proxy.h"
#include "bench/soak/residents.h"
#include "bench/soak/visit.h"
#include "scenarios/common/run.h"
#include "scenarios/common/usage.h"

enum { WARM_UP_ROUNDS = 1, VISITS_PER_FEDERATION = 12, BYTES_PER_CUT = 8192, CALM_STEPS = 5, PATIENCE_SECONDS = 30 };

enum { VISITS_PER_PATTERN = 2 * FATE_COUNT }; /* each fate, in each kind of federation */

#define WAVE_SHARE 0.6      /* of the grace period */
#define VISIT_SECONDS 0.025 /* from one start to the next, which leaves most of a core idle */
#define STEP_SECONDS 0.005
#define SETTLING_SECONDS 0.75 /* rtid gives memory back half a second after a session has ended */

static int64_t seconds = 600000, rounds = 10, grace = 10000, seed = 1, limit = 1050;

static const struct option_row options[] = {
    {"seconds", "S", "how long to run; a round always outlasts the grace period", .thousandths = &seconds, .least = 1,
     .most = 1000000000000},
    {"rounds", "N", "samples, of which the first is warm-up", .whole = &rounds, .least = WARM_UP_ROUNDS + 2,
     .most = 100000},
    {"resume-timeout", "S", "rtid's grace period", .thousandths = &grace, .least = 1, .most = 3600000},
    {"seed", "N", "decides the cuts", .whole = &seed, .most = INT64_MAX},
    {"limit", "RATIO", "the most that memory in the later half may be of that in the earlier", .thousandths = &limit,
     .most = 1000000},
    {0},
};

static const struct program program = {
    .name = "soak",
    .description = "Federates join, and then resign, are cut off and resume, or are killed, in one federation that\n"
                   "lasts and many that do not. rtid's resident memory and descriptors must stay flat.",
    .options = options,
};

struct soak {
    struct residents residents;
    struct proxy proxy;
    int64_t fates[FATE_COUNT];
    int64_t created, destroyed; /* federations, each named after its number */
};

static struct sentence federation_name(int64_t number)
{
    struct sentence name = {0};
    sentence_add(&name, "passing-%" PRId64, number);
    return name;
}

static void step(struct soak *soak)
{
    residents_step(&soak->residents);
    children_wait(-1, STEP_SECONDS);
    run_stop_if_interrupted();
}

/* Oldest first, until one still has a killed member. */
static void destroy_federations(struct soak *soak)
{
    const struct guest *guest = soak->residents.guests;
    for (; soak->destroyed < soak->created; soak->destroyed++) {
        rtic_status status = rtic_destroy_federation(guest->rti, federation_name(soak->destroyed).text);
        if (status == RTIC_E_FEDERATES_CURRENTLY_JOINED)
            return;
        guest_must(guest, status);
    }
}

static void host_visit(struct soak *soak, int64_t number)
{
    enum fate fate = (enum fate)(number % FATE_COUNT);
    double next = seconds_now() + VISIT_SECONDS;
    if (number % VISITS_PER_FEDERATION == 0) {
        guest_create(soak->residents.guests, federation_name(soak->created++).text, NULL);
    }
    struct sentence passing = federation_name(soak->created - 1), end = {0};
    struct visit visit = {.address = fate == FATE_RESUMES ? soak->proxy.address.text : run_rtid_address(),
                          .federation = number % 2 ? passing.text : LASTING_FEDERATION,
                          .fate = fate,
                          .datagrams = fate != FATE_RESUMES && number / 2 % 2};
    residents_chatter(&soak->residents);
    struct child visitor;
    if (guest_fork(&visitor, "a visitor"))
        visit_play(&visit);
    while (child_is_running(&visitor) || seconds_now() < next)
        step(soak);
    child_describe_end(&visitor, &end);
    if (visitor.status != (fate == FATE_KILLED ? W_EXITCODE(0, SIGKILL) : 0))
        run_fail("%s", end.text);
    soak->fates[fate]++;
}

/* Every sample is of the same state: only the residents are left, and their time advances. */
static void await_calm(struct soak *soak)
{
    double deadline = seconds_now() + (double)grace / 1000 + PATIENCE_SECONDS;
    for (int64_t busy_at = soak->residents.steps; soak->residents.steps < busy_at + CALM_STEPS; step(soak)) {
        destroy_federations(soak);
        if (soak->destroyed < soak->created || soak->residents.strangers != 0)
            busy_at = soak->residents.steps;
        if (seconds_now() > deadline)
            run_fail("killed federates still hold up time, or have left %" PRId64 " objects and %" PRId64
                     " federations",
                     soak->residents.strangers, soak->created - soak->destroyed);
    }
}

/* Tables keep the size that they once needed, so the work must be the same in every wave, however fast the machine is.
 * A wave is short enough that all whom it kills are in their grace period together. */
static void play_wave(struct soak *soak)
{
    int64_t patterns = (int64_t)((double)grace / 1000 * WAVE_SHARE / VISIT_SECONDS) / VISITS_PER_PATTERN;
    for (int64_t visit = 0; visit < (patterns > 0 ? patterns : 1) * VISITS_PER_PATTERN; visit++)
        host_visit(soak, visit);
    await_calm(soak);
}

static json_t *take_sample(struct soak *soak, double elapsed)
{
    for (double end = seconds_now() + SETTLING_SECONDS; seconds_now() < end;)
        step(soak);
    double kib = usage_resident_kib(run_rtid_pid()), descriptors = usage_descriptors(run_rtid_pid());
    if (isnan(kib) || isnan(descriptors))
        run_fail("cannot read what rtid uses");
    printf("%8.0f %8" PRId64 " %8" PRId64 " %8" PRId64 " %12" PRId64 " %13.0f %12.0f\n", elapsed,
           soak->fates[FATE_KILLED], soak->fates[FATE_RESUMES], soak->fates[FATE_RESIGNS], soak->destroyed, kib,
           descriptors);
    return json_pack("{sf sI sI}", "seconds", elapsed, "resident_kib", (json_int_t)kib, "descriptors",
                     (json_int_t)descriptors);
}

static double median_of(const json_t *samples, const char *key, size_t first, size_t count)
{
    double *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++)
        values[i] = (double)json_count(json_array_get(samples, first + i), key);
    double median = sort_for_median(values, count);
    free(values);
    return median;
}

/* The later half of the samples over the earlier. Single ones vary with how much the allocator could give back. */
static double growth_of(const json_t *samples, const char *key)
{
    size_t count = json_array_size(samples), half = (count - WARM_UP_ROUNDS) / 2;
    return median_of(samples, key, count - half, half) / median_of(samples, key, WARM_UP_ROUNDS, half);
}

static json_t *judge(const struct soak *soak, json_t *samples)
{
    double memory = growth_of(samples, "resident_kib"), descriptors = growth_of(samples, "descriptors");
    bool flat = memory * 1000 <= (double)limit && descriptors <= 1;
    printf("The later half over the earlier: memory %.3f (limit %g), descriptors %.3f (limit 1).\n", memory,
           (double)limit / 1000, descriptors);
    puts(flat ? "Check passed: both are flat." : "Check FAILED: they are not both flat.");
    return json_pack("{sb so sf sf sI sI sI sI}", "ok", flat, "samples", samples, "memory_ratio", memory,
                     "descriptor_ratio", descriptors, "killed", (json_int_t)soak->fates[FATE_KILLED], "resumed",
                     (json_int_t)soak->fates[FATE_RESUMES], "resigned", (json_int_t)soak->fates[FATE_RESIGNS],
                     "federations", (json_int_t)soak->destroyed);
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    struct sentence timeout = {0};
    sentence_add(&timeout, "%.3f", (double)grace / 1000);
    const char *const flags[] = {"--log-level", "error", "--resume-timeout", timeout.text, NULL};
    run_set_rtid_flags(flags);
    struct soak soak = {0};
    proxy_start(&soak.proxy, BYTES_PER_CUT, (uint64_t)seed);
    residents_start(&soak.residents);

    puts(" seconds   killed  resumed resigned  federations  resident KiB  descriptors");
    json_t *samples = json_array();
    double start = seconds_now();
    for (int64_t round = 1; round <= rounds; round++) {
        do
            play_wave(&soak);
        while (seconds_now() < start + (double)seconds / 1000 * (double)round / (double)rounds);
        json_array_append_new(samples, take_sample(&soak, seconds_now() - start));
    }
    residents_leave(&soak.residents);
    children_stop(&soak.proxy.process, 1);
    return run_end(judge(&soak, samples));
}
