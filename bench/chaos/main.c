/* Shows that cut connections lose, repeat and reorder nothing. */
#include <inttypes.h>
#include <string.h>

#include "bench/chaos/proxy.h"
#include "scenarios/common/run.h"
#include "scenarios/dogfight/fight.h"

static struct orders orders;
static int64_t least_cuts = 1000, most_bytes = 65536, seed = 1;

static const struct option_row options[] = {
    {"cuts", "N", "fail if there are fewer", .whole = &least_cuts, .least = 1, .most = 1000000000},
    {"bytes", "N", "the most that a connection carries; a larger frame could never pass", .whole = &most_bytes,
     .least = 4096, .most = 1000000000},
    {"tanks", "N", "tanks in all", .whole = &orders.rules.tanks, .least = 6, .most = 1000000},
    {"steps", "N", "time steps", .whole = &orders.rules.steps, .least = 1, .most = 1000000000},
    {"seed", "N", "decides after how many bytes each connection is cut", .whole = &seed, .most = INT64_MAX},
    {0},
};

static const struct program program = {
    .name = "chaos",
    .description = "Runs the dogfight twice: undisturbed, and through a proxy that cuts every connection at a random\n"
                   "byte. The two digests must be equal.",
    .options = options,
};

/* Returns the score. */
static json_t *fight_and_tell(const char *label)
{
    double start = seconds_now();
    json_t *score = fight(&orders);
    printf("%-12s digest %s in %.1f s\n", label, json_text(score, "digest"), seconds_now() - start);
    return score;
}

static const char *find_fault(const json_t *calm, const json_t *disturbed, long cuts)
{
    if (!json_is_true(json_object_get(calm, "ok")) || !json_is_true(json_object_get(disturbed, "ok")))
        return "the dogfight's referee found wrong deliveries";
    if (strcmp(json_text(calm, "digest"), json_text(disturbed, "digest")) != 0)
        return "the digests differ";
    return cuts < least_cuts ? "there were too few cuts; raise --steps or lower --bytes" : NULL;
}

int main(int argc, char **argv)
{
    (void)argc;
    orders = usual_orders();
    orders.quiet = true;
    run_begin(&program, argv);
    struct proxy proxy;
    proxy_start(&proxy, most_bytes, (uint64_t)seed);
    printf("The first %d bytes of a new session are spared, since rtic_connect() fails if it is cut.\n", SPARED_BYTES);
    json_t *calm = fight_and_tell("Undisturbed");
    orders.proxy = proxy.address.text;
    json_t *disturbed = fight_and_tell("With cuts");
    children_stop(&proxy.process, 1);

    long up = proxy.cuts->towards_rtid, down = proxy.cuts->towards_federate, early = proxy.cuts->in_handshake;
    printf("%ld cuts: %ld towards rtid and %ld towards a federate; %ld were within a resume handshake.\n", up + down,
           up, down, early);
    const char *fault = find_fault(calm, disturbed, up + down);
    if (fault)
        printf("Check FAILED: %s.\n", fault);
    else
        puts("Check passed: the digests are equal.");
    json_t *result =
        json_pack("{sb ss ss sI sI sI sI}", "ok", !fault, "undisturbed_digest", json_text(calm, "digest"), "digest",
                  json_text(disturbed, "digest"), "cuts", (json_int_t)up + down, "cuts_towards_rtid", (json_int_t)up,
                  "cuts_towards_federate", (json_int_t)down, "cuts_in_handshake", (json_int_t)early);
    json_decref(calm);
    json_decref(disturbed);
    return run_end(result);
}
