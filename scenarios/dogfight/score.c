#include "scenarios/dogfight/score.h"

#include "scenarios/common/digest.h"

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

/* Of a member of each part or, given `within`, of that object in each part. */
static json_int_t sum(const json_t *parts, const char *within, const char *key)
{
    json_int_t total = 0;
    for (size_t i = 0; i < json_array_size(parts); i++) {
        const json_t *part = json_array_get(parts, i);
        total += json_count(within ? json_object_get(part, within) : part, key);
    }
    return total;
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
    json_int_t sent = sum(parts, NULL, "sent"), delivered = sum(parts, NULL, "delivered");
    json_int_t unfiltered = sent * ((json_int_t)json_array_size(parts) - 1);
    return json_pack("{sb sI sI sI sI so so so}", "ok", ok, "sent", sent, "expected", sum(parts, NULL, "expected"),
                     "delivered", delivered, "spared", unfiltered - delivered, "faults", faults, "digest",
                     digest_as_json(digest), "federates", parts);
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
