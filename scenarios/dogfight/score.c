#include "scenarios/dogfight/score.h"

#include "scenarios/common/digest.h"

const struct measure measures[] = {
    {"ddm_time_ns", "own_ddm_time_ns", "ns of DDM time"},
    {"control_messages", NULL, "control messages"},
    {"groups_peak", NULL, "groups at the peak"},
    {"groups_created", NULL, "groups created"},
    {"comparisons", "own_comparisons", "comparisons"},
    {"irrelevant_candidates", NULL, "irrelevant candidates"},
    {"bytes_sent", NULL, "bytes sent"},
    {"bytes_delivered", NULL, "bytes delivered"},
    {"kept_off_wire", "own_sends_filtered", "reports kept off the wire"},
    {0},
};

json_t *score_of_federate(const struct referee *referee, int64_t sent)
{
    json_t *faults = json_object(), *examples = json_object();
    for (size_t kind = 0; kind < FAULT_KINDS; kind++) {
        json_object_set_new(faults, fault_names[kind], json_integer(referee->faults[kind]));
        if (referee->faults[kind] > 0)
            json_object_set_new(examples, fault_names[kind], json_string(referee->first_faults[kind].text));
    }
    return json_pack("{ss sI sI sI sI so so so}", "name", referee->names[referee->federate], "tanks",
                     (json_int_t)referee->own.count, "sent", (json_int_t)sent, "expected",
                     (json_int_t)referee->expected, "delivered", (json_int_t)referee->delivered, "faults", faults,
                     "first_faults", examples, "digest", digest_as_json(referee->digest));
}

/* Of a member of the object `within` each part. */
static json_int_t sum(const json_t *parts, const char *within, const char *key)
{
    json_int_t total = 0;
    for (size_t i = 0; i < json_array_size(parts); i++)
        total += json_count(json_object_get(json_array_get(parts, i), within), key);
    return total;
}

/* Each part has rtid's counters, and its own federate's. They move from the parts to the result. */
static void total_counters(json_t *score, json_t *parts)
{
    const json_t *rtid = json_object_get(json_array_get(parts, 0), "counters");
    json_t *totals = json_object();
    for (const struct measure *measure = measures; measure->name; measure++) {
        json_int_t own = measure->own_name ? sum(parts, "counters", measure->own_name) : 0;
        json_object_set_new(totals, measure->name, json_integer(json_count(rtid, measure->name) + own));
    }
    json_object_set_new(score, "ddm", json_string(json_text(rtid, "ddm")));
    json_object_set_new(score, "counters", totals);
    for (size_t i = 0; i < json_array_size(parts); i++)
        json_object_del(json_array_get(parts, i), "counters");
}

json_t *score_of_battle(json_t *parts)
{
    bool ok = true;
    json_t *faults = json_object();
    for (size_t kind = 0; kind < FAULT_KINDS; kind++) {
        json_int_t count = sum(parts, "faults", fault_names[kind]);
        json_object_set_new(faults, fault_names[kind], json_integer(count));
        ok &= count == 0;
    }
    uint64_t digest = DIGEST_START;
    for (size_t i = 0; i < json_array_size(parts); i++)
        digest_text(&digest, json_text(json_array_get(parts, i), "digest"));
    json_int_t sent = json_sum(parts, "sent"), delivered = json_sum(parts, "delivered");
    json_int_t unfiltered = sent * ((json_int_t)json_array_size(parts) - 1);
    json_t *score = json_pack("{sb sI sI sI sI so so so}", "ok", ok, "sent", sent, "expected",
                              json_sum(parts, "expected"), "delivered", delivered, "spared", unfiltered - delivered,
                              "faults", faults, "digest", digest_as_json(digest), "federates", parts);
    total_counters(score, parts);
    return score;
}

static const char *find_example(const json_t *parts, const char *fault)
{
    const char *example = "";
    for (size_t i = 0; i < json_array_size(parts) && !*example; i++)
        example = json_text(json_object_get(json_array_get(parts, i), "first_faults"), fault);
    return example;
}

static void print_faults(const json_t *score)
{
    printf("Check FAILED: brute force expects %lld deliveries.\n", json_count(score, "expected"));
    for (size_t kind = 0; kind < FAULT_KINDS; kind++) {
        json_int_t count = json_count(json_object_get(score, "faults"), fault_names[kind]);
        if (count > 0)
            printf("  %lld %s, such as at %s\n", count, fault_names[kind],
                   find_example(json_object_get(score, "federates"), fault_names[kind]));
    }
}

void score_print(const json_t *score)
{
    json_int_t delivered = json_count(score, "delivered"), spared = json_count(score, "spared");
    printf("Sent      %9lld reports\n", json_count(score, "sent"));
    printf("Delivered %9lld\n", delivered);
    printf("Spared    %9lld deliveries by filtering, %.1f%% of a broadcast\n", spared,
           100.0 * (double)spared / (double)(spared + delivered));
    printf("Digest    %s\n", json_text(score, "digest"));
    if (json_is_true(json_object_get(score, "ok")))
        puts("Check passed: every federate got exactly the reports that brute force expects, in order.");
    else
        print_faults(score);
}

void score_print_cost(const json_t *score)
{
    printf("What it cost under the %s scheme:\n", json_text(score, "ddm"));
    for (const struct measure *measure = measures; measure->name; measure++)
        printf("%19lld %s\n", json_count(json_object_get(score, "counters"), measure->name), measure->words);
}
