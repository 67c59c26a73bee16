/* Seeded runs, held to recomputation from scratch and to what the watcher really receives. */
#include <math.h>
#include <pthread.h>
#include <stdlib.h>

#include "tests/groups/field.h"

FIXTURE(NULL, field_stop);

enum { SENSORS = 3, STEPS = 120 };

static _Thread_local unsigned short dice[3];

static double between(double least, double most)
{
    return least + erand48(dice) * (most - least);
}

static rtic_point somewhere(void)
{
    return (rtic_point){between(WEST - 15, WEST + COLUMNS * CELL_SIZE + 15),
                        between(SOUTH - 15, SOUTH + ROWS * CELL_SIZE + 15)};
}

static rtic_circle some_range(rtic_circle before)
{
    double choice = between(0, 1);
    if (choice < 0.5 && before.radius >= 0 && before.radius < 30)
        return (rtic_circle){{before.center.x + between(-6, 6), before.center.y + between(-6, 6)}, before.radius};
    return (rtic_circle){somewhere(), choice > 0.96 ? INFINITY : choice > 0.85 ? 0 : between(0, 16)};
}

static double gap(double coordinate, double origin, int cell, int cells)
{
    double low = cell == 0 ? -INFINITY : origin + cell * CELL_SIZE;
    double high = cell == cells - 1 ? INFINITY : origin + (cell + 1) * CELL_SIZE;
    return fmax(0, fmax(low - coordinate, coordinate - high));
}

struct cover {
    bool cells[CELLS], groups[CELLS];
};

static struct cover from_scratch(const rtic_circle *ranges)
{
    struct cover cover = {0};
    for (int cell = 0; cell < CELLS; cell++) {
        for (const rtic_circle *range = ranges; range < ranges + SENSORS; range++)
            cover.cells[cell] |= hypot(gap(range->center.x, WEST, cell % COLUMNS, COLUMNS),
                                       gap(range->center.y, SOUTH, cell / COLUMNS, ROWS)) <= range->radius;
        cover.groups[map->cell_groups[cell]] |= cover.cells[cell];
    }
    return cover;
}

static void flip(bool *flag, bool to)
{
    if (*flag == to)
        ck_abort_msg("a change was reported that is none");
    *flag = to;
}

static void apply(struct cover *cover, rtic_area_change *change)
{
    for (size_t i = 0; i < change->lost_cell_count; i++)
        flip(&cover->cells[change->lost_cells[i].row * COLUMNS + change->lost_cells[i].column], false);
    for (size_t i = 0; i < change->new_cell_count; i++)
        flip(&cover->cells[change->new_cells[i].row * COLUMNS + change->new_cells[i].column], true);
    for (size_t i = 0; i < change->joined_group_count; i++)
        flip(&cover->groups[change->joined_groups[i]], true);
    for (size_t i = 0; i < change->left_group_count; i++)
        flip(&cover->groups[change->left_groups[i]], false);
    free(change);
}

static void expect_working_set(const struct cover *truth)
{
    uint32_t *groups;
    size_t count;
    bool listed[CELLS] = {0};
    OK(rtic_query_working_set, watcher, &groups, &count);
    for (size_t i = 0; i < count; i++)
        listed[groups[i]] = true;
    ck_assert_mem_eq(listed, truth->groups, sizeof listed);
    free(groups);
}

/* A tank in each cell. */
static void station_tanks(rtic_object *tanks)
{
    for (uint32_t cell = 0; cell < CELLS; cell++) {
        rtic_region place;
        OK(rtic_create_place, sender, middle_of(cell % COLUMNS, cell / COLUMNS), &place);
        tanks[cell] = new_tank(place);
    }
}

static void sound_every_cell(const rtic_object *tanks, rtic_time time)
{
    OK(rtic_begin_batch, sender);
    for (uint8_t cell = 0; cell < (uint8_t)CELLS; cell++) {
        report(tanks[cell], cell, time);
        shell(&(rtic_circle){middle_of(cell % COLUMNS, cell / COLUMNS), 0}, 1, cell, time);
    }
    OK(rtic_end_batch, sender);
}

static void expect_to_have_heard(const struct cover *truth)
{
    for (int cell = 0; cell < CELLS; cell++) {
        if (heard[cell] != 2U * truth->groups[map->cell_groups[cell]])
            ck_abort_msg("cell %d was heard %u times", cell, heard[cell]);
        heard[cell] = 0;
    }
}

static const struct run {
    const char *map, *scheme;
    bool timed;
} runs[] = {
    {islands, "groups", false},       {islands, "groups", true}, {"grid,X,Y,8,6", "groups", false},
    {"grid,X,Y,8,6", "groups", true}, {islands, "auto", true},   {islands, "hybrid", false},
};

/* In a timed run the watcher plans all of its moves first, and the messages of each time must find their own. */
TEST_LOOP(the_working_set_is_what_recomputation_gives, sizeof runs / sizeof *runs)
{
    const struct run *run = &runs[_i];
    dice[2] = (unsigned short)(_i + 1);
    field_start(run->map, run->scheme);
    rtic_object tanks[CELLS];
    station_tanks(tanks);
    if (run->timed)
        enable_time();
    rtic_area area = new_area((rtic_area_options){0});
    rtic_sensor sensors[SENSORS];
    rtic_circle ranges[SENSORS];
    for (int i = 0; i < SENSORS; i++) {
        sensors[i] = new_sensor(area);
        ranges[i] = (rtic_circle){.radius = -1};
    }
    struct cover told = {0}, truths[STEPS];
    for (int step = 0; step < STEPS; step++) {
        rtic_time time = run->timed ? rtic_integer_time(step + 1) : NOW;
        int i = step == 0 ? 0 : (int)between(0, SENSORS);
        rtic_area_change *change;
        if (i > 0 && between(0, 1) < 0.3) {
            OK(rtic_delete_sensor, watcher, sensors[i], time, &change);
            sensors[i] = new_sensor(area);
            ranges[i].radius = -1;
        } else {
            ranges[i] = some_range(ranges[i]);
            OK(rtic_move_sensor, watcher, sensors[i], ranges[i], time, &change);
        }
        apply(&told, change);
        truths[step] = from_scratch(ranges);
        ck_assert_mem_eq(&told, &truths[step], sizeof told);
        expect_working_set(&truths[step]);
        OK(rtic_wait_until_handled, watcher);
        sound_every_cell(tanks, time);
        settle();
        if (!run->timed)
            expect_to_have_heard(&truths[step]);
    }
    if (run->timed)
        advance(sender, STEPS);
    for (int step = 0; run->timed && step < STEPS; step++) {
        advance(watcher, step + 1);
        expect_to_have_heard(&truths[step]);
    }
}

/* ---- Fuzzy grids ---- */

enum { TANKS = 40, TICKS = 300, CHECK_INTERVAL = 6, RADIUS = 8 };
#define TANK_SPEED 1.5
#define SENSOR_SPEED 2.0

struct mover {
    rtic_point at, goal;
};

static void drive(struct mover *mover, double speed)
{
    double dx = mover->goal.x - mover->at.x, dy = mover->goal.y - mover->at.y, left = hypot(dx, dy);
    if (left <= speed)
        *mover = (struct mover){mover->goal, somewhere()};
    else
        mover->at = (rtic_point){mover->at.x + dx / left * speed, mover->at.y + dy / left * speed};
}

/* Tanks report at every tick, but each of them, like the sensor, says where it is only now and then. */
TEST_LOOP(nothing_is_missed_between_checks_if_and_only_if_the_area_is_inflated, 2)
{
    bool inflated = _i;
    field_start("grid,X,Y,40,30", "groups");
    enable_time();
    rtic_area_options speeds = {
        .max_entity_speed = TANK_SPEED, .max_sensor_speed = SENSOR_SPEED, .check_interval = CHECK_INTERVAL};
    rtic_sensor sensor = new_sensor(new_area(inflated ? speeds : (rtic_area_options){0}));
    struct mover scout = {somewhere(), somewhere()}, movers[TANKS];
    rtic_region places[TANKS];
    rtic_object tanks[TANKS];
    for (int i = 0; i < TANKS; i++) {
        movers[i] = (struct mover){somewhere(), somewhere()};
        OK(rtic_create_place, sender, movers[i].at, &places[i]);
        tanks[i] = new_tank(places[i]);
    }
    unsigned in_range = 0, missed = 0, spared = 0;
    for (int tick = 1; tick <= TICKS; tick++) {
        rtic_time time = rtic_integer_time(tick);
        drive(&scout, SENSOR_SPEED);
        OK(rtic_begin_batch, sender);
        for (uint8_t i = 0; i < (uint8_t)TANKS; i++) {
            drive(&movers[i], TANK_SPEED);
            if ((tick + i) % CHECK_INTERVAL == 0)
                OK(rtic_move_place, sender, places[i], movers[i].at, time);
            report(tanks[i], i, time);
        }
        OK(rtic_end_batch, sender);
        advance(sender, tick);
        if (tick % CHECK_INTERVAL == 1)
            OK(rtic_move_sensor, watcher, sensor, (rtic_circle){scout.at, RADIUS}, time, NULL);
        advance(watcher, tick);
        for (int i = 0; i < TANKS; heard[i++] = 0) {
            bool near = hypot(movers[i].at.x - scout.at.x, movers[i].at.y - scout.at.y) <= RADIUS;
            in_range += near;
            missed += near && !heard[i];
            spared += !heard[i];
        }
    }
    ck_assert_uint_gt(in_range, 200);
    ck_assert_uint_gt(spared, TANKS * TICKS / 4);
    ck_assert_int_eq(missed == 0, inflated);
}

/* ---- Threads ---- */

struct driver {
    pthread_t thread;
    rtic_sensor sensor;
    rtic_circle *range;
};

static void *keep_moving(void *context)
{
    struct driver *driver = context;
    dice[2] = (unsigned short)driver->sensor.id;
    for (int step = 0; step < STEPS; step++) {
        *driver->range = (rtic_circle){somewhere(), between(0, 12.0 * (STEPS - step) / STEPS)};
        OK(rtic_move_sensor, watcher, driver->sensor, *driver->range, NOW, NULL);
    }
    return NULL;
}

TEST(threads_move_the_sensors_of_one_area_at_once)
{
    field_start(islands, "groups");
    rtic_object tanks[CELLS];
    station_tanks(tanks);
    OK(rtic_start_threads, watcher, NULL);
    rtic_area area = new_area((rtic_area_options){0});
    rtic_circle ranges[SENSORS];
    struct driver drivers[SENSORS];
    for (int i = 0; i < SENSORS; i++) {
        drivers[i] = (struct driver){.sensor = new_sensor(area), .range = &ranges[i]};
        ck_assert_int_eq(pthread_create(&drivers[i].thread, NULL, keep_moving, &drivers[i]), 0);
    }
    for (int i = 0; i < SENSORS; i++)
        pthread_join(drivers[i].thread, NULL);
    OK(rtic_wait_until_handled, watcher);
    OK(rtic_stop_threads, watcher);
    struct cover truth = from_scratch(ranges);
    expect_working_set(&truth);
    sound_every_cell(tanks, NOW);
    settle();
    expect_to_have_heard(&truth);
}
