/* The quiescence scenario over loss, the share at rest, and the number of entities. */
#include <inttypes.h>
#include <string.h>

#include "scenarios/common/results.h"
#include "scenarios/common/run.h"
#include "scenarios/quiescence/trial.h"

enum { MOST_POINTS = 4 };

static struct trial trial;

static const struct sweep {
    const char *name, *column, *axis;
    int64_t *varied;
    size_t point_count;
    int64_t points[MOST_POINTS];
} sweeps[] = {
    {"loss", "loss_percent", "loss on each hop, %", &trial.impairment.loss, 4, {0, 10, 20, 30}},
    {"rest", "at_rest_percent", "entities that never move, %", &trial.at_rest, 4, {0, 50, 90, 99}},
    {"entities", "entities", "entities", &trial.entities, 3, {1000, 10000, 100000}},
};

static const char *const sweep_names[] = {"loss", "rest", "entities", NULL};

static int64_t seed = 1, most_entities = 100000;
static const char *only, *output = DEFAULT_OUTPUT;
static bool no_plots;

static const struct option_row options[] = {
    {"sweep", "NAME", "only this one", .text = &only, .choices = sweep_names},
    {"entities", "N", "leave out the points of that sweep with more", .whole = &most_entities, .least = 1000,
     .most = 100000},
    {"seed", "N", "of the entities' paths and the relay's choices", .whole = &seed, .most = INT32_MAX},
    {"output", "DIR", "the folder for the CSV and SVG files", .text = &output},
    {"no-plots", NULL, "write only CSV, which needs no gnuplot", .flag = &no_plots},
    {0},
};

static const struct program program = {
    .name = "quiescence",
    .description = "Heartbeats, reliable updates and settling, over the loss of datagrams, the share of entities at\n"
                   "rest, and their number. `scenarios/run quiescence` explains the columns.",
    .options = options,
};

static void plot(const char *table, const char *folder, const struct sweep *sweep)
{
    struct sentence picture = {0};
    sentence_add(&picture, "%s/%s.svg", folder, sweep->name);
    run_start_command(
        "gnuplot", "bench/quiescence",
        (const char *[]){"gnuplot", "-c", "plot.gp", table, picture.text, sweep->column, sweep->axis, NULL});
    run_await_commands();
}

/* Returns its rows. */
static json_t *conduct(const struct sweep *sweep, const char *folder)
{
    json_t *rows = json_array();
    trial_print_heading(sweep->name);
    for (const int64_t *point = sweep->points; point < sweep->points + sweep->point_count && *point <= most_entities;
         point++) {
        trial = usual_trial;
        trial.seed = seed;
        *sweep->varied = *point;
        struct sentence label = {0};
        sentence_add(&label, "%" PRId64, *point);
        for (trial.mode = HEARTBEATS; trial.mode < MODES; trial.mode++) {
            json_t *row = trial_run(&trial);
            trial_print_row(label.text, row);
            json_array_append_new(rows, row);
        }
    }
    putchar('\n');
    struct sentence table = {0};
    sentence_add(&table, "%s/%s.csv", folder, sweep->name);
    results_write_table(table.text, rows);
    if (!no_plots)
        plot(table.text, folder, sweep);
    return rows;
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    const char *folder = results_make_folder(output);
    printf("Unless varied: %" PRId64 " entities, of which %" PRId64 "%% never move, %" PRId64
           "%% loss, and a time-out of %" PRId64 " ms.\n"
           "The relay does not impair TCP, so the reliable mode pays nothing here for the loss.\n\n",
           usual_trial.entities, usual_trial.at_rest, usual_trial.impairment.loss, usual_trial.timeout);
    json_t *rows = json_array();
    for (const struct sweep *sweep = sweeps; sweep < sweeps + COUNT_OF(sweeps); sweep++) {
        json_t *more = !only || strcmp(only, sweep->name) == 0 ? conduct(sweep, folder) : NULL;
        json_array_extend(rows, more);
        json_decref(more);
    }
    json_t *targets = trial_judge_targets(rows);
    bool ok = trial_check(rows);
    printf("The results are in %s\n", folder);
    return run_end(
        json_pack("{sb so so so}", "ok", ok, "folder", json_from_text(folder), "targets", targets, "rows", rows));
}
