/* Thousands of random federations, held against an independent model.
 *
 *     MODEL_SEED=N    runs that seed alone, and prints its calls and callbacks
 *     MODEL_SEEDS=N   runs N seeds, from MODEL_SEED or 0; a long sweep also needs Check's CK_TIMEOUT_MULTIPLIER */
#include <stdlib.h>

#include "tests/model/checker.h"
#include "tests/model/run.h"
#include "tests/model/trace.h"
#include "tests/support/suite.h"

enum { USUAL_SEEDS = 2000, SEEDS_PER_REPEATED_RUN = 10, ENOUGH_TO_COUNT = 100 };

static unsigned from_environment(const char *name, unsigned otherwise)
{
    const char *text = getenv(name);
    char *end = NULL;
    unsigned number = text ? (unsigned)strtoul(text, &end, 10) : otherwise;
    ck_assert_msg(!text || (end != text && *end == '\0'), "%s is not a number", name);
    return number;
}

/* Runs every `stride`th seed. Returns how many it ran. */
static int sweep(run_function *run, unsigned stride)
{
    unsigned first = from_environment("MODEL_SEED", 0);
    unsigned count = from_environment("MODEL_SEEDS", getenv("MODEL_SEED") ? 1 : USUAL_SEEDS);
    int runs = 0;
    tally = (struct tally){0};
    for (unsigned seed = first; seed < first + count; seed++) {
        if (seed % stride == 0) {
            trace_run(run, seed, count == 1);
            runs++;
        }
    }
    return runs;
}

/* The cases that matter must really have come up, at least this often in a hundred runs. */
#define ASSERT_OFTEN(count, in_a_hundred)                                                            \
    ck_assert_msg(runs < ENOUGH_TO_COUNT || 100LL * tally.count >= (long long)runs * (in_a_hundred), \
                  "only %d " #count " in %d runs", tally.count, runs)

TEST(every_federate_gets_what_the_model_says)
{
    int runs = sweep(run_freely, 1);
    ASSERT_OFTEN(deliveries, 2000);
    ASSERT_OFTEN(replays, 80);
    ASSERT_OFTEN(withdrawals, 40);
    ASSERT_OFTEN(retractions, 80);
    ASSERT_OFTEN(retraction_notices, 40);
    ASSERT_OFTEN(flushed_too_soon, 20);
    ASSERT_OFTEN(ties, 50);
    ASSERT_OFTEN(zero_lookahead, 50);
    ASSERT_OFTEN(early_grants, 100);
    ASSERT_OFTEN(removals, 100);
    ASSERT_OFTEN(advisories, 700);
}

TEST(repeatable_programs_see_the_same_in_any_interleaving)
{
    int runs = sweep(run_repeatedly, SEEDS_PER_REPEATED_RUN);
    ASSERT_OFTEN(replays, 300);
    ASSERT_OFTEN(withdrawals, 150);
    ASSERT_OFTEN(ties, 150);
    ASSERT_OFTEN(early_grants, 700);
    ASSERT_OFTEN(advisories, 1200);
}
