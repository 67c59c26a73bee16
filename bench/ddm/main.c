/* The experiments of sections 4.4 and 5.4 of Lu's thesis on DDM schemes. */
#include <inttypes.h>
#include <string.h>

#include "scenarios/common/results.h"
#include "scenarios/common/run.h"
#include "scenarios/common/schemes.h"
#include "scenarios/dogfight/fight.h"
#include "scenarios/dogfight/score.h"

enum { USUAL_STEPS = 25, MOST_POINTS = 5 };

/* Whichever of `tanks` and `grid_cells` is 0 takes each of the points. */
static const struct experiment {
    const char *name, *title;
    int64_t federates, tanks, grid_cells;
    int64_t points[MOST_POINTS + 1];
} experiments[] = {
    {"objects", "6 federates, 200 cells a side", 6, 0, 200, {100, 200, 400, 700, 1000}},
    {"cells", "6 federates, 200 tanks", 6, 200, 0, {100, 200, 400, 800}},
    {"4-federates", "4 federates, 60 cells a side", 4, 0, 60, {80, 400, 1000}},
    {"10-federates", "10 federates, 60 cells a side", 10, 0, 60, {80, 400, 1000}},
};

static const char *experiment_names[COUNT_OF(experiments) + 1];
static const char *only, *output = DEFAULT_OUTPUT;
static bool no_plots;
static struct orders orders;

static const struct option_row options[] = {
    {"experiment", "NAME", "only this one", .text = &only, .choices = experiment_names},
    {"steps", "N", "time steps of each battle; the thesis has 100", .whole = &orders.rules.steps, .least = 1,
     .most = 1000000000},
    {"seed", "N", "decides every tank's path", .whole = &orders.rules.seed, .most = INT64_MAX},
    {"output", "DIR", "the folder for each experiment's CSV and SVG", .text = &output},
    {"no-plots", NULL, "write only CSV, which needs no gnuplot", .flag = &no_plots},
    {0},
};

static const struct program program = {
    .name = "ddm",
    .description = "The tank dogfight in receive order under each DDM scheme, as the number of tanks, of grid cells\n"
                   "and of federates varies. Every delivery is checked.",
    .options = options,
};

static struct {
    const char *folder;
    size_t fought, planned;
} study;

static bool is_chosen(const struct experiment *experiment)
{
    return !only || strcmp(only, experiment->name) == 0;
}

static size_t count_battles(const struct experiment *experiment)
{
    size_t points = 0;
    while (experiment->points[points])
        points++;
    return points * SCHEME_COUNT;
}

/* Returns the row of the table. */
static json_t *fight_one(void)
{
    json_t *score = fight(&orders);
    run_stop_rtid();
    const struct rules *rules = &orders.rules;
    if (!json_is_true(json_object_get(score, "ok"))) {
        score_print(score);
        run_fail("wrong deliveries in: scenarios/run dogfight --order receive --ddm %s --grid-cells %" PRId64
                 " --tanks %" PRId64 " --federates %" PRId64 " --steps %" PRId64 " --seed %" PRId64,
                 orders.ddm, orders.grid_cells, rules->tanks, rules->federates, rules->steps, rules->seed);
    }
    json_t *row =
        json_pack("{ss sI sI sI sI sI}", "ddm", json_text(score, "ddm"), "federates", (json_int_t)rules->federates,
                  "tanks", (json_int_t)rules->tanks, "grid_cells", (json_int_t)orders.grid_cells, "sent",
                  json_count(score, "sent"), "delivered", json_count(score, "delivered"));
    json_object_update(row, json_object_get(score, "counters"));
    json_decref(score);
    printf("%4zu/%-4zu %-15s%6" PRId64 "%6" PRId64 "%10.1f%12lld%10lld\n", ++study.fought, study.planned, orders.ddm,
           rules->tanks, orders.grid_cells, (double)json_count(row, "ddm_time_ns") / 1e6,
           json_count(row, "control_messages"), json_count(row, "groups_created"));
    return row;
}

static json_t *conduct(const struct experiment *experiment)
{
    printf("%s: %s\n%10s%-15s%6s%6s%10s%12s%10s\n", experiment->name, experiment->title, "", "scheme", "tanks", "cells",
           "DDM ms", "messages", "groups");
    json_t *rows = json_array();
    orders.rules.federates = experiment->federates;
    for (const int64_t *point = experiment->points; *point; point++) {
        orders.rules.tanks = experiment->tanks ? experiment->tanks : *point;
        orders.grid_cells = experiment->grid_cells ? experiment->grid_cells : *point;
        for (size_t i = 0; i < SCHEME_COUNT; i++) {
            orders.ddm = scheme_names[i];
            json_array_append_new(rows, fight_one());
        }
    }
    return rows;
}

static void record(const struct experiment *experiment, const json_t *rows)
{
    struct sentence table = {0}, plot = {0}, schemes = {0};
    sentence_add(&table, "%s/%s.csv", study.folder, experiment->name);
    sentence_add(&plot, "%s/%s.svg", study.folder, experiment->name);
    results_write_table(table.text, rows);
    if (no_plots)
        return;
    for (size_t i = 0; i < SCHEME_COUNT; i++)
        sentence_add(&schemes, "%s ", scheme_names[i]);
    const char *column = experiment->tanks ? "grid_cells" : "tanks";
    const char *label = experiment->tanks ? "cells a side" : "tanks";
    run_start_command("gnuplot", "bench/ddm",
                      (const char *[]){"gnuplot", "-c", "plot.gp", table.text, plot.text, column, label,
                                       experiment->title, schemes.text, NULL});
    run_await_commands();
}

int main(int argc, char **argv)
{
    (void)argc;
    orders = usual_orders();
    orders.rules.steps = USUAL_STEPS;
    orders.rules.receive_order = orders.quiet = true;
    for (size_t i = 0; i < COUNT_OF(experiments); i++)
        experiment_names[i] = experiments[i].name;
    run_begin(&program, argv);
    study.folder = results_make_folder(output);
    for (size_t i = 0; i < COUNT_OF(experiments); i++)
        study.planned += is_chosen(&experiments[i]) ? count_battles(&experiments[i]) : 0;

    json_t *tables = json_object();
    for (const struct experiment *experiment = experiments; experiment < experiments + COUNT_OF(experiments);
         experiment++) {
        if (is_chosen(experiment)) {
            json_t *rows = conduct(experiment);
            record(experiment, rows);
            json_object_set_new(tables, experiment->name, rows);
        }
    }
    printf("Check passed: in all %zu battles, every federate got exactly the reports that brute force expects.\n"
           "The results are in %s\n",
           study.fought, study.folder);
    return run_end(json_pack("{sb so so}", "ok", true, "folder", json_from_text(study.folder), "experiments", tables));
}
