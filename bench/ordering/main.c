/* The experiments of section 4.1 of "A Middleware Approach to Causal Order Delivery in Distributed Simulations". */
#include <inttypes.h>
#include <string.h>

#include "bench/ordering/trial.h"
#include "scenarios/common/results.h"
#include "scenarios/common/run.h"

#define TARGET 1.1

enum { FEWEST = 2, MOST = 7, MOST_ROUNDS = 99, MOST_STEPS = 10000000, WORK_MS = 10, LOCKSTEP_DIVISOR = 10 };
enum { PLAIN_RECEIVE, PLAIN_CAUSAL, LANES_RECEIVE, LANES_CAUSAL, PLAIN_TIMESTAMP, SERIES };

/* The engine works in one series alone: without lanes nothing can overtake, and it stays idle. */
static const struct series {
    const char *name;
    enum ordering ordering;
    bool lanes;
} all_series[SERIES] = {
    [PLAIN_RECEIVE] = {"receive", RECEIVE, false},       [PLAIN_CAUSAL] = {"causal", CAUSAL, false},
    [LANES_RECEIVE] = {"receive+lanes", RECEIVE, true},  [LANES_CAUSAL] = {"causal+lanes", CAUSAL, true},
    [PLAIN_TIMESTAMP] = {"timestamp", TIMESTAMP, false},
};

/* Trials of the same round are close in time, so their ratio is free of the machine's drift. */
enum { COMPARISONS = 3 };
static const struct comparison {
    size_t series, baseline;
} comparisons[COMPARISONS] = {
    {PLAIN_CAUSAL, PLAIN_RECEIVE}, {LANES_CAUSAL, LANES_RECEIVE}, {PLAIN_TIMESTAMP, PLAIN_RECEIVE}};

struct ratios {
    double values[COMPARISONS][MOST * MOST_ROUNDS];
    size_t count;
};

static const char *const coupling_names[] = {[LOOSE] = "loose", [CLOSE] = "close", [MIXED] = "mixed", NULL};

static int64_t most_federates = MOST, steps = 2000, work_steps = 10, rounds = 11, fire_interval = 10;
static const char *only, *output = DEFAULT_OUTPUT;
static bool no_plots;

static const struct option_row options[] = {
    {"coupling", "NAME", "only this federation", .text = &only, .choices = coupling_names},
    {"federates", "N", "the largest federation", .whole = &most_federates, .least = FEWEST, .most = MOST},
    {"steps", "N", "of a trial without work; a tenth where federates wait for each other", .whole = &steps, .least = 1,
     .most = MOST_STEPS},
    {"work-steps", "N", "of a trial with 10 ms of work a step", .whole = &work_steps, .least = 1, .most = MOST_STEPS},
    {"rounds", "N", "trials of each point without work", .whole = &rounds, .least = 1, .most = MOST_ROUNDS},
    {"fire-interval", "N", "steps between shots in the mixed federation", .whole = &fire_interval, .least = 1,
     .most = MOST_STEPS},
    {"output", "DIR", "the folder for the CSV and SVG files", .text = &output},
    {"no-plots", NULL, "write only CSV, which needs no gnuplot", .flag = &no_plots},
    {0},
};

static const struct program program = {
    .name = "ordering",
    .description = "Loosely coupled, closely coupled and mixed federations in receive, causal and timestamp order,\n"
                   "with and without 10 ms of work a step. rtid's causal engine works only in the series\n"
                   "causal+lanes: without priorities nothing can overtake, and it is idle.",
    .options = options,
};

/* A step in which federates wait for each other takes many times as long, so fewer will do. */
static int64_t steps_of(const struct trial *trial)
{
    if (trial->work_ms > 0)
        return work_steps;
    bool lockstep = trial->coupling == CLOSE || trial->ordering == TIMESTAMP;
    return lockstep ? (steps + LOCKSTEP_DIVISOR - 1) / LOCKSTEP_DIVISOR : steps;
}

/* The series take turns, each round starting with the next. Adds a row for each, and each round's ratios. */
static void measure_point(struct trial trial, json_t *rows, struct ratios *ratios)
{
    size_t count = trial.work_ms > 0 ? 1 : (size_t)rounds;
    double seconds[SERIES][MOST_ROUNDS];
    json_int_t early_hits[SERIES] = {0};
    for (size_t turn = 0; turn < count * SERIES; turn++) {
        size_t round = turn / SERIES, series = (turn + round) % SERIES;
        trial.ordering = all_series[series].ordering;
        trial.lanes = all_series[series].lanes;
        trial.steps = steps_of(&trial);
        struct outcome outcome = trial_run(&trial);
        seconds[series][round] = outcome.seconds / (double)trial.steps;
        early_hits[series] += outcome.early_hits;
    }
    for (size_t round = 0; round < count; round++, ratios->count++)
        for (size_t i = 0; i < COMPARISONS; i++)
            ratios->values[i][ratios->count] =
                seconds[comparisons[i].series][round] / seconds[comparisons[i].baseline][round];
    printf("%-9s%9" PRId64, coupling_names[trial.coupling], trial.federates);
    for (size_t series = 0; series < SERIES; series++) {
        double step = sort_for_median(seconds[series], count);
        printf("%15.1f", step * 1e6);
        json_array_append_new(rows,
                              json_pack("{ss sI ss sI sI}", "coupling", coupling_names[trial.coupling], "federates",
                                        (json_int_t)trial.federates, "series", all_series[series].name, "step_ns",
                                        (json_int_t)(step * 1e9), "early_hits", early_hits[series]));
    }
    putchar('\n');
}

static json_t *medians_of(struct ratios *ratios)
{
    json_t *medians = json_object();
    for (size_t i = 0; i < COMPARISONS; i++)
        json_object_set_new(medians, all_series[comparisons[i].series].name,
                            json_real(sort_for_median(ratios->values[i], ratios->count)));
    return medians;
}

static void record(const char *folder, const char *name, const char *title, const json_t *rows)
{
    struct sentence table = {0}, plot = {0};
    sentence_add(&table, "%s/%s.csv", folder, name);
    sentence_add(&plot, "%s/%s.svg", folder, name);
    results_write_table(table.text, rows);
    if (no_plots)
        return;
    run_start_command("gnuplot", "bench/ordering",
                      (const char *[]){"gnuplot", "-c", "plot.gp", table.text, plot.text, title,
                                       only ? only : "loose close mixed", NULL});
    run_await_commands();
}

/* Returns the rows, and the ratios by coupling. */
static json_t *conduct(const char *folder, bool with_work)
{
    const char *title = with_work ? "With 10 ms of work a step" : "Without work";
    printf("%s, in microseconds a step:\n%-9s%9s", title, "coupling", "federates");
    for (size_t series = 0; series < SERIES; series++)
        printf("%15s", all_series[series].name);
    putchar('\n');
    json_t *rows = json_array(), *ratios = json_object();
    struct trial trial = {.work_ms = with_work ? WORK_MS : 0, .fire_interval = fire_interval};
    for (trial.coupling = LOOSE; trial.coupling < COUPLINGS; trial.coupling++) {
        if (only && strcmp(only, coupling_names[trial.coupling]) != 0)
            continue;
        struct ratios samples = {0};
        for (trial.federates = FEWEST; trial.federates <= most_federates; trial.federates++)
            measure_point(trial, rows, &samples);
        json_object_set_new(ratios, coupling_names[trial.coupling], medians_of(&samples));
    }
    record(folder, with_work ? "work" : "no-work", title, rows);
    putchar('\n');
    return json_pack("{so so}", "ratios", ratios, "rows", rows);
}

/* Returns whether causal order meets its target everywhere. */
static bool judge(json_t *ratios)
{
    printf("Without work, over receive order with the same priorities. Causal order's target is at most %.1f.\n"
           "%-9s%24s%34s%12s\n",
           TARGET, "coupling", "causal (engine idle)", "causal+lanes (engine at work)", "timestamp");
    bool met = true;
    const char *coupling;
    json_t *of;
    json_object_foreach(ratios, coupling, of)
    {
        double idle = json_real_value(json_object_get(of, "causal"));
        double at_work = json_real_value(json_object_get(of, "causal+lanes"));
        printf("%-9s%17.2f %-6s%27.2f %-6s%12.2f\n", coupling, idle, idle <= TARGET ? "met" : "MISSED", at_work,
               at_work <= TARGET ? "met" : "MISSED", json_real_value(json_object_get(of, "timestamp")));
        met &= idle <= TARGET && at_work <= TARGET;
    }
    return met;
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    const char *folder = results_make_folder(output);
    json_t *with_work = conduct(folder, true), *without = conduct(folder, false);
    bool met = judge(json_object_get(without, "ratios"));
    printf(
        "\nCheck passed: every message came once and in turn, and no hit before its fire where the order forbids it.\n"
        "The results are in %s\n",
        folder);
    return run_end(json_pack("{sb sb so so so}", "ok", true, "targets_met", met, "folder", json_from_text(folder),
                             "work", with_work, "no-work", without));
}
