/* Shows that rtid reclaims logs, region versions, retraction records and deleted objects as time advances. */
#include <inttypes.h>
#include <math.h>

#include "bench/memory/churn.h"
#include "scenarios/common/run.h"
#include "scenarios/common/usage.h"

enum { SAMPLES = 10 }; /* after the one at the start; the first of them ends the warm-up */

extern const rtic_fom_module churn_fom;

static const char *const names[] = {"first", "second", "laggard"};
static const char *const traffic_names[TRAFFIC_KINDS] = {"updates", "interactions", "removals"};

static int64_t steps = 100000, seed = 1, limit = 1050;
static pid_t rtid;

static const struct option_row options[] = {
    {"steps", "N", "time steps, of which the first tenth is warm-up", .whole = &steps, .least = SAMPLES,
     .most = 1000000000},
    {"seed", "N", "decides where the regions go", .whole = &seed, .most = INT64_MAX},
    {"limit", "RATIO", "the most that the end may be of the value after warm-up", .thousandths = &limit,
     .most = 1000000},
    {0},
};

static const struct program program = {
    .name = "memory",
    .description = "Three federates move regions, send, retract, and register and delete objects at every turn, while\n"
                   "one of them lags. rtid's resident memory must stay flat.",
    .options = options,
};

static json_t *take_sample(struct federate *self, int64_t step)
{
    double kib = usage_resident_kib(rtid);
    if (isnan(kib))
        federate_fail(self, "cannot read rtid's resident memory");
    json_int_t size = (json_int_t)kib;
    printf("%10" PRId64 " %14lld\n", step, size);
    return json_pack("{sI sI}", "step", (json_int_t)step, "resident_kib", size);
}

/* The federates send alike, so each must have received what it sent, once from each of the others. */
static json_t *tally(const struct churn *churn)
{
    bool complete = true;
    json_t *counts = json_pack("{sI}", "retracted", (json_int_t)churn->retracted);
    for (size_t kind = 0; kind < TRAFFIC_KINDS; kind++) {
        complete &= churn->received[kind] == churn->sent[kind] * (int64_t)(COUNT_OF(names) - 1);
        json_object_set_new(counts, traffic_names[kind], json_integer(churn->received[kind]));
    }
    json_object_set_new(counts, "complete", json_boolean(complete));
    return counts;
}

static json_t *play(struct federate *self)
{
    struct churn churn;
    churn_start(&churn, self, seed);
    json_t *samples = json_array();
    for (int64_t sample = 0; sample <= SAMPLES; sample++) {
        while (churn.now < steps * sample / SAMPLES)
            churn_step(&churn);
        if (self->narrates)
            json_array_append_new(samples, take_sample(self, churn.now));
    }
    return json_pack("{so so}", "samples", samples, "federates", federate_gather(self, tally(&churn)));
}

static bool check_traffic(const json_t *tallies)
{
    bool complete = true;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const json_t *counts = json_array_get(tallies, i);
        bool right = json_is_true(json_object_get(counts, "complete"));
        printf("%-7s received %lld updates, %lld interactions and %lld removals%s, and retracted %lld\n", names[i],
               json_count(counts, "updates"), json_count(counts, "interactions"), json_count(counts, "removals"),
               right ? "" : " (NOT what was sent to it)", json_count(counts, "retracted"));
        complete &= right;
    }
    return complete;
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    rtid = run_rtid_pid();
    if (rtid == 0)
        run_refuse("--rtid cannot be used here: this benchmark measures an rtid of its own");
    printf("%10s %14s\n", "step", "resident KiB");
    json_t *result = run_federation(
        &(struct federation_plan){.fom = &churn_fom, .names = names, .federate_count = COUNT_OF(names), .play = play});

    bool complete = check_traffic(json_object_get(result, "federates"));
    const json_t *samples = json_object_get(result, "samples");
    json_int_t warm = json_count(json_array_get(samples, 1), "resident_kib");
    json_int_t end = json_count(json_array_get(samples, SAMPLES), "resident_kib");
    double ratio = (double)end / (double)warm;
    bool flat = end * 1000 <= warm * limit;
    printf("The end is %.3f times the value after warm-up; the limit is %g.\n", ratio, (double)limit / 1000);
    puts(!complete ? "Check FAILED: deliveries went wrong."
         : flat    ? "Check passed: memory is flat."
                   : "Check FAILED: memory is not flat.");
    json_object_set_new(result, "ratio", json_real(ratio));
    json_object_set_new(result, "ok", json_boolean(complete && flat));
    return run_end(result);
}
