/* Holds the auto scheme to its targets. */
#include <inttypes.h>
#include <string.h>

#include "bench/scale/contest.h"
#include "bench/scale/matching.h"
#include "scenarios/common/run.h"
#include "scenarios/common/schemes.h"

enum { WARM_UP = 2, REGION_WARM_UP = 1, REGION_STEPS = 1, MOST_OBJECTS = 10000000 };

static const char *const parts[] = {"all", "growth", "matching", "region", "rivals", "single", NULL};
static const char *part = "all", *layout, *scheme;
static int64_t large = 100000, small = 10000, contest = 4000, steps = 4, rounds = 3, seed = 1, grid_cells;

static const struct option_row options[] = {
    {"part", "NAME", "what to measure", .text = &part, .choices = parts},
    {"large", "N", "objects for peak memory and growth", .whole = &large, .least = KEEPERS, .most = MOST_OBJECTS},
    {"small", "N", "objects for growth, matching, region and single", .whole = &small, .least = KEEPERS,
     .most = MOST_OBJECTS},
    {"contest", "N", "objects for rivals", .whole = &contest, .least = KEEPERS, .most = MOST_OBJECTS},
    {"layout", "NAME", "use this one, where rivals takes all three and the other parts uniform", .text = &layout,
     .choices = layout_names},
    {"ddm", "NAME", "for single, in place of auto", .text = &scheme, .choices = scheme_names},
    {"grid-cells", "N", "for single, cells a side", .whole = &grid_cells, .least = 1, .most = 1000000},
    {"steps", "N", "timed steps, after two of warm-up", .whole = &steps, .least = 1, .most = 1000000},
    {"rounds", "N", "trials that each median is of", .whole = &rounds, .least = 1, .most = MOST_ROUNDS},
    {"seed", "N", "decides every path", .whole = &seed, .most = INT64_MAX},
    {0},
};

static const struct program program = {
    .name = "scale",
    .description = "Four federates move an update and a subscription region for each object, and send its report, at\n"
                   "every step. Every delivery is checked. The parts are:\n"
                   "  growth    rtid's peak memory, and time per object in a large swarm over that in a small one\n"
                   "  matching  time of region over that of auto, in the DDM coordinator alone\n"
                   "  region    the same for all of rtid's DDM time, with discovery, replay and reclaiming\n"
                   "  rivals    DDM time of auto over that of the best other scheme\n"
                   "  single    one scheme's figures, with no target; not among \"all\"",
    .options = options,
};

enum bound { UNDER, AT_MOST, AT_LEAST };
static const char *const bound_names[] = {"under", "at most", "at least"};

struct target {
    const char *name;
    enum bound bound;
    double limit;
};

/* By name. */
static json_t *targets, *medians;

PRINTF_LIKE(3) static void judge(struct target target, double value, const char *format, ...)
{
    struct sentence what;
    SENTENCE_FROM_ARGUMENTS(&what, format);
    bool met = value == target.limit ? target.bound != UNDER : (value > target.limit) == (target.bound == AT_LEAST);
    json_object_set_new(targets, target.name,
                        json_pack("{ss sf ss sf sb}", "what", what.text, "value", value, "bound",
                                  bound_names[target.bound], "limit", target.limit, "met", met));
}

static bool is_chosen(enum layout candidate)
{
    return !layout || strcmp(layout, layout_names[candidate]) == 0;
}

static struct trial trial_of_auto(int64_t objects)
{
    enum layout first = UNIFORM;
    while (!is_chosen(first))
        first++;
    return (struct trial){.population = {objects, seed, first}, .scheme = "auto", .warm_up = WARM_UP, .steps = steps};
}

static void compare(const char *name, struct trial *trials, size_t count)
{
    trials_interleave(trials, count, rounds);
    json_object_set_new(medians, name, trials_as_json(trials, count));
}

static void measure_growth(void)
{
    struct trial pair[] = {trial_of_auto(small), trial_of_auto(large)};
    compare("growth", pair, COUNT_OF(pair));
    const double *few = pair[0].figures, *many = pair[1].figures;
    judge((struct target){"peak_memory", UNDER, 300}, many[PEAK_MIB], "rtid's peak MiB at %" PRId64 " objects", large);
    judge((struct target){"growth", AT_MOST, 1.5}, many[WALL_TIME] / few[WALL_TIME],
          "time per object per step at %" PRId64 " over %" PRId64 " (rtid's CPU: %.0f ns over %.0f, %.2f)", large,
          small, many[RTID_CPU_TIME], few[RTID_CPU_TIME], many[RTID_CPU_TIME] / few[RTID_CPU_TIME]);
}

static void measure_matching(void)
{
    struct population population = trial_of_auto(small).population;
    double of_auto[MOST_ROUNDS], of_region[MOST_ROUNDS];
    for (int64_t round = 0; round < rounds; round++) {
        struct matching_cost fast = matching_measure(&population, "auto", steps);
        struct matching_cost slow = matching_measure(&population, "region", REGION_STEPS);
        if (fast.overlaps != slow.overlaps)
            run_fail("auto found %zu overlaps, but region %zu", fast.overlaps, slow.overlaps);
        printf("  ns/object/step: auto %.0f, region %.0f\n", fast.nanoseconds, slow.nanoseconds);
        of_auto[round] = fast.nanoseconds;
        of_region[round] = slow.nanoseconds;
    }
    judge((struct target){"matching", AT_LEAST, 100},
          sort_for_median(of_region, (size_t)rounds) / sort_for_median(of_auto, (size_t)rounds),
          "matching time of region over auto at %" PRId64, small);
}

static void measure_region(void)
{
    struct trial pair[] = {trial_of_auto(small), trial_of_auto(small)};
    pair[1].scheme = "region";
    pair[1].warm_up = REGION_WARM_UP;
    pair[1].steps = REGION_STEPS;
    compare("region", pair, COUNT_OF(pair));
    judge((struct target){"region", AT_LEAST, 100}, pair[1].figures[DDM_TIME] / pair[0].figures[DDM_TIME],
          "DDM time of region over auto at %" PRId64, small);
}

static void measure_rivals(enum layout among)
{
    struct trial final[MOST_RIVALS] = {trial_of_auto(contest)};
    final[0].population.layout = among;
    contest_find_rivals(&final[0], &final[1], MOST_RIVALS - 1);
    puts("  The best two against auto:");
    compare(layout_names[among], final, MOST_RIVALS);
    const struct trial *best = &final[final[1].figures[DDM_TIME] <= final[2].figures[DDM_TIME] ? 1 : 2];
    judge((struct target){layout_names[among], AT_MOST, 1.2}, final[0].figures[DDM_TIME] / best->figures[DDM_TIME],
          "DDM time of auto over the best other, %s, at %" PRId64 " %s", best->scheme, contest, layout_names[among]);
}

static void measure_single(void)
{
    struct trial trial = trial_of_auto(small);
    trial.scheme = scheme ? scheme : trial.scheme;
    trial.grid_cells = grid_cells;
    compare("single", &trial, 1);
}

static bool begin_part(const char *name, bool among_all)
{
    if (strcmp(part, name) != 0 && !(among_all && strcmp(part, "all") == 0))
        return false;
    printf("%s\n", name);
    if (strcmp(name, "matching") != 0)
        trial_print_heading();
    return true;
}

/* Returns whether all were met. */
static bool print_targets(void)
{
    bool all_met = true;
    const char *name;
    json_t *target;
    json_object_foreach(targets, name, target)
    {
        bool met = json_is_true(json_object_get(target, "met"));
        printf("%-6s %8.2f  %-8s %-4g %s\n", met ? "met" : "MISSED", json_real_value(json_object_get(target, "value")),
               json_text(target, "bound"), json_real_value(json_object_get(target, "limit")),
               json_text(target, "what"));
        all_met &= met;
    }
    return all_met;
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    if ((scheme || grid_cells) && strcmp(part, "single") != 0)
        run_refuse("--ddm and --grid-cells need --part single");
    targets = json_object();
    medians = json_object();
    if (begin_part("growth", true))
        measure_growth();
    if (begin_part("matching", true))
        measure_matching();
    if (begin_part("region", true))
        measure_region();
    for (enum layout among = UNIFORM; among < LAYOUTS; among++)
        if (is_chosen(among) && begin_part("rivals", true))
            measure_rivals(among);
    if (begin_part("single", false))
        measure_single();
    puts("\nCheck passed: every federate got exactly the reports that were due, in order.");
    bool all_met = print_targets();
    return run_end(
        json_pack("{sb sb so so}", "ok", true, "targets_met", all_met, "targets", targets, "medians", medians));
}
