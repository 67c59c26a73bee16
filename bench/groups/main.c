/* Broadcast against regular and irregular spatial groups, with the same vehicles and sensors. */
#include <stdlib.h>
#include <string.h>

#include "bench/groups/coast.h"
#include "bench/groups/patrol.h"
#include "scenarios/common/run.h"

extern const rtic_fom_module coast_fom;

struct patrol_orders orders = {.vehicles = 50, .sensors = 3, .steps = 400, .check_interval = 4, .seed = 1};

static const struct option_row options[] = {
    {"vehicles", "N", "of each federate", .whole = &orders.vehicles, .least = 1, .most = 10000},
    {"sensors", "N", "of those, how many have a sensor", .whole = &orders.sensors, .least = 1, .most = 10000},
    {"steps", "N", "at each of which every vehicle reports", .whole = &orders.steps, .least = 1, .most = 1000000},
    {"check-interval", "N", "steps between two changes of groups", .whole = &orders.check_interval, .least = 1,
     .most = 1000},
    {"seed", "N", "of the routes", .whole = &orders.seed, .most = INT32_MAX},
    {"uninflated", NULL, "do without fuzzy grids, and see the check fail", .flag = &orders.uninflated},
    {0},
};

static const struct program program = {
    .name = "groups",
    .description = "Ships in an ocean, and cars on an island with a town, report by broadcast, to a group for each\n"
                   "cell, and to irregular groups. Every report within a sensor's range must reach it, once.",
    .options = options,
};

static json_t *result;

/* Adds a row to the result. `map` is NULL for broadcast. */
static void measure(const char *name, const char *map)
{
    static const char *const names[FLEETS] = {"ships-1", "ships-2", "cars-1", "cars-2",
                                              "cars-3",  "cars-4",  "cars-5", "cars-6"};
    rtic_group_map_file file = {name, {map, map ? strlen(map) : 0}};
    json_t *row = run_federation(&(struct federation_plan){.fom = &coast_fom,
                                                           .settings = &(rtic_setting){"ddm", "groups"},
                                                           .setting_count = 1,
                                                           .names = names,
                                                           .federate_count = FLEETS,
                                                           .play = patrol,
                                                           .group_map = map ? &file : NULL});
    json_object_set_new(result, name, row);
    printf("%-10s%12lld%10lld%8lld%20lld\n", name, json_count(row, "deliveries"), json_count(row, "needed"),
           json_count(row, "groups"), json_count(row, "membership_changes"));
    if (json_count(row, "missed") > 0 || json_count(row, "repeated") > 0)
        run_fail("%s: %lld reports within range were missed, and %lld came twice", name, json_count(row, "missed"),
                 json_count(row, "repeated"));
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    if (orders.sensors > orders.vehicles)
        run_refuse("--sensors cannot be more than --vehicles");
    printf("%-10s%12s%10s%8s%20s\n", "", "deliveries", "needed", "groups", "membership changes");
    result = json_pack("{sb}", "ok", true);
    measure("broadcast", NULL);
    measure("regular", REGULAR_MAP);
    char *map = irregular_map();
    measure("irregular", map);
    free(map);
    puts("\nCheck passed: at every step, every report within a sensor's range reached its federate, once.");
    return run_end(result);
}
