#include "bench/micro/driver/rows.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "scenarios/common/run.h"

/* Rows that are compared with each other are neighbours, and so run close in time. */
static const struct shape shapes[] = {
    {"latency", LATENCY, 2, .on_floor = true, .on_peer = true},
    {"latency-1000", LATENCY, 1000, .shows_growth = true},
    {"unbatched", THROUGHPUT, 2, .on_floor = true, .unbatched = true},
    {"throughput", THROUGHPUT, 2, .on_floor = true, .on_peer = true},
    {"timestamped", TIMESTAMPED, 2, .on_floor = false},
    {"fanout", FANOUT, 9, .on_floor = true, .on_peer = true},
    {"timestep-2", TIMESTEP, 2, .on_floor = true, .on_peer = true},
    {"timestep-8", TIMESTEP, 8, .on_floor = true, .on_peer = true},
    {"timestep-32", TIMESTEP, 32, .on_floor = true, .on_peer = true},
    {"ring-32", RING, 32, .on_floor = true, .shows_growth = true},
    {"ring-256", RING, 256, .on_floor = true, .shows_growth = true},
};
_Static_assert(COUNT_OF(shapes) <= MOST_SHAPES, "results must have room for every row");

/* A shape's own name means that shape alone; "timestep" and "ring" mean all of theirs. */
static void choose_shapes(const char *name, bool *chosen)
{
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        if (strcmp(name, shapes[i].name) == 0) {
            chosen[i] = true;
            return;
        }
    }
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        if (strcmp(name, workload_names[shapes[i].workload]) == 0)
            found = chosen[i] = true;
    if (found)
        return;
    struct sentence names = {0};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        sentence_add(&names, "%s, ", shapes[i].name);
    run_refuse("there is no workload \"%s\"; there are %sand idle", name, names.text);
}

/* Copies the next item of a list, and steps past it. Returns false after the last. */
static bool next_item(const char **list, struct sentence *item)
{
    if (!*list)
        return false;
    *list += strspn(*list, " ");
    size_t length = strcspn(*list, ",");
    *item = (struct sentence){0};
    sentence_add(item, "%.*s", (int)length, *list);
    *list = (*list)[length] ? *list + length + 1 : NULL;
    return true;
}

static int64_t read_size(const char *text)
{
    char *end;
    long long bytes = strtoll(text, &end, 10);
    if (*end || bytes < LEAST_BYTES || bytes > MOST_BYTES)
        run_refuse("--bytes must list whole numbers from %d to %d, not \"%s\"", LEAST_BYTES, MOST_BYTES, text);
    return bytes;
}

static void add_row(struct results *results, const struct shape *shape, int64_t bytes)
{
    struct row *row = &results->rows[results->row_count++];
    row->shape = shape;
    row->bytes = bytes;
    row->peak_mib = NAN;
    row->series[RTID].takes_part = true;
    row->series[FLOOR].takes_part = shape->on_floor;
    row->series[PEER].takes_part = shape->on_peer && results->has_peer;
}

void choose_rows(struct results *results, const char *workloads, const char *sizes, bool has_peer)
{
    bool all = !workloads, chosen[COUNT_OF(shapes)] = {0};
    struct sentence item;
    results->has_peer = has_peer;
    results->has_idle = all;
    results->idle_rtid_percent = results->idle_federate_percent = NAN;
    while (next_item(&workloads, &item)) {
        if (strcmp(item.text, "idle") == 0)
            results->has_idle = true;
        else
            choose_shapes(item.text, chosen);
    }
    for (size_t size = 0; next_item(&sizes, &item); size++) {
        if (size == MOST_SIZES)
            run_refuse("--bytes takes at most %d sizes", MOST_SIZES);
        int64_t bytes = read_size(item.text);
        for (size_t i = 0; i < COUNT_OF(shapes); i++)
            if ((all || chosen[i]) && (size == 0 || !shapes[i].shows_growth))
                add_row(results, &shapes[i], bytes);
    }
}

struct summary summarize(const struct row *row, enum contender contender, enum figure figure)
{
    const struct series *series = &row->series[contender];
    size_t rounds = series->rounds;
    if (rounds == 0 || (figure == RATE) == (row->shape->workload == LATENCY))
        return (struct summary){NAN, NAN, NAN};
    double sorted[MOST_ROUNDS];
    memcpy(sorted, series->samples[figure], sizeof sorted);
    double median = sort_for_median(sorted, rounds);
    return (struct summary){median, sorted[0], sorted[rounds - 1]};
}

struct sentence describe_series(const struct row *row, enum contender contender)
{
    struct sentence name = {0};
    sentence_add(&name, "%s at %" PRId64 " B on %s", row->shape->name, row->bytes, contender_names[contender]);
    return name;
}
