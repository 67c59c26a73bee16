/* The tank dogfight, the usual workload of studies of data distribution management. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "scenarios/common/run.h"
#include "scenarios/common/schemes.h"
#include "scenarios/dogfight/fight.h"
#include "scenarios/dogfight/interruption.h"
#include "scenarios/dogfight/picture.h"
#include "scenarios/dogfight/score.h"

enum { LONGEST = 100000 * KM, MOST_MAP_CELLS = 512 };

static struct orders orders;
static const char *order = "timestamp", *svg;
static const char *const order_names[] = {"timestamp", "receive", NULL};
static const char *const ddm_timings[] = {"synchronized", "bounded", "wall-clock", NULL};

static const struct option_row options[] = {
    {"federates", "N", "processes, red and blue in turn", .whole = &orders.rules.federates, .least = 2,
     .most = MOST_FEDERATES},
    {"tanks", "N", "tanks in all", .whole = &orders.rules.tanks, .least = 2, .most = 1000000},
    {"steps", "N", "time steps", .whole = &orders.rules.steps, .least = 1, .most = 1000000000},
    {"field", "KM", "the side of the square field", .thousandths = &orders.rules.field, .least = 1, .most = LONGEST},
    {"sensor", "KM", "how far a tank sees along each axis", .thousandths = &orders.rules.sensor, .most = LONGEST},
    {"speed", "KM", "how far a tank moves in a step", .thousandths = &orders.rules.speed, .most = LONGEST},
    {"dimensions", "N", "3 for north, east and team; 2 leaves team out, so friends are seen too",
     .whole = &orders.rules.dimensions, .least = 2, .most = 3},
    {"seed", "N", "decides every tank's path", .whole = &orders.rules.seed, .most = INT64_MAX},
    {"ddm-timing", "MODE", "when regions change", .text = &orders.ddm_timing, .choices = ddm_timings},
    {"order", "ORDER", "of the reports", .text = &order, .choices = order_names},
    {"ddm", "NAME", "the matching scheme, if not rtid's default", .text = &orders.ddm,
     .choices = scheme_names_with_groups},
    {"grid-cells", "N", "cells a side, for a scheme with a grid", .whole = &orders.grid_cells, .least = 1,
     .most = 1000000},
    {"coverage-threshold", "N", "percent of a cell, for grid-filtered", .whole = &orders.coverage_threshold,
     .most = 100},
    {"save-at", "STEP", "save amid this step, kill rtid, and go on with a new one and new federates",
     .whole = &orders.save_at, .least = 1, .most = 1000000000},
    {"svg", "FILE", "draw the battle there", .text = &svg, .may_differ = true},
    {"jitter", "MS", "delay each federate by up to this long, several times a step", .whole = &orders.jitter,
     .most = 60000, .may_differ = true},
    {0},
};

static const struct program program = {
    .name = "dogfight",
    .description = "Red tanks against blue, a process for each federate. A tank reports its position at every step,\n"
                   "and rtid delivers that to the federates whose sensors cover it. Every delivery is checked.",
    .options = options,
    .starts_by_hand = true,
};

static void draw(void)
{
    FILE *file = fopen(svg, "w");
    if (file)
        picture_draw(file, &orders.rules);
    if (!file || !close_written(file))
        run_fail("cannot write %s: %s", svg, strerror(errno));
    printf("The battle is drawn in %s\n", svg);
}

static void explain_wall_clock(const json_t *score)
{
    if (json_is_true(json_object_get(score, "ok")))
        puts("No report happened to be in range of a sensor that was late to move. A larger battle loses some.");
    else
        puts("This is expected of wall-clock DDM. A report is matched against each sensor as it stands when the\n"
             "report reaches rtid, and a federate that lags has not yet moved its sensors to the report's time. It\n"
             "loses tanks that have just come into range, and hears some that have left. Which ones is a matter of\n"
             "timing, so the digest differs from run to run. --ddm-timing synchronized loses nothing.");
}

int main(int argc, char **argv)
{
    (void)argc;
    orders = usual_orders();
    run_begin(&program, argv);
    const struct rules *rules = &orders.rules;
    if (rules->tanks < rules->federates)
        run_refuse("--tanks must be at least --federates, %" PRId64 ", so that each has a tank", rules->federates);
    if (rules->speed > rules->field)
        run_refuse("--speed must be at most --field, %.15g km", (double)rules->field / KM);
    if (orders.ddm && strcmp(orders.ddm, "groups") == 0 && orders.grid_cells > MOST_MAP_CELLS)
        run_refuse("--grid-cells must be at most %d for a map of groups", MOST_MAP_CELLS);
    if (orders.save_at > rules->steps)
        run_refuse("--save-at must be at most --steps, %" PRId64, rules->steps);
    orders.rules.receive_order = strcmp(order, "receive") == 0;
    if (svg)
        draw();
    json_t *score = orders.save_at > 0 ? fight_with_interruption(&orders) : fight(&orders);
    score_print(score);
    if (strcmp(orders.ddm_timing, "wall-clock") == 0 && !rules->receive_order)
        explain_wall_clock(score);
    score_print_cost(score);
    return run_end(score);
}
