#include "bench/groups/coast.h"

#include "scenarios/common/random.h"
#include "scenarios/common/run.h"

enum { FARM_CELLS = 4 };

/* In cells. */
struct zone {
    int64_t west, south, east, north;
};

static const struct zone shipping_lanes = {0, 0, 64, 20}, island = {16, 28, 48, 60}, town = {24, 36, 40, 52};

struct fleet fleet_of(size_t federate)
{
    static const struct fleet ships = {.speed = 150, .sensor_range = 5000}, cars = {.speed = 40, .sensor_range = 600};
    return federate < NAVAL_FLEETS ? ships : cars;
}

/* To and fro between two cell edges. */
static double shuttle(struct random *random, int64_t first, int64_t end, int64_t most_speed, int64_t step)
{
    int64_t length = (end - first) * CELL_METRES, start = random_between(random, 0, 2 * length);
    int64_t along = (start + random_between(random, 0, most_speed) * step) % (2 * length);
    return (double)(first * CELL_METRES + (along < length ? along : 2 * length - along));
}

rtic_point vehicle_position(uint64_t seed, size_t federate, size_t vehicle, int64_t step)
{
    struct random random = random_stream(seed, vehicle * FLEETS + federate);
    struct zone zone = federate < NAVAL_FLEETS ? shipping_lanes : vehicle % 5 == 1 ? island : town;
    int64_t along_each_axis = fleet_of(federate).speed * 7 / 10;
    double x = shuttle(&random, zone.west, zone.east, along_each_axis, step);
    return (rtic_point){x, shuttle(&random, zone.south, zone.north, along_each_axis, step)};
}

static bool is_in(struct zone zone, int column, int row)
{
    return zone.west <= column && column < zone.east && zone.south <= row && row < zone.north;
}

char *irregular_map(void)
{
    char *text;
    size_t size;
    FILE *sheet = open_memstream(&text, &size);
    if (!sheet)
        run_fail("out of memory");
    fputs("grid, X, Y", sheet);
    for (int row = SIDE_CELLS - 1; row >= 0; row--) {
        for (int column = 0; column < SIDE_CELLS; column++) {
            fputc(column == 0 ? '\n' : ',', sheet);
            if (is_in(town, column, row))
                fputs("*", sheet);
            else if (is_in(island, column, row))
                fprintf(sheet, "farm %d-%d", column / FARM_CELLS, row / FARM_CELLS);
            else
                fputs("ocean", sheet);
        }
    }
    if (!close_written(sheet))
        run_fail("out of memory");
    return text;
}
