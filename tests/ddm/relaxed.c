/* The Allow Relaxed DDM switch, in a federation whose cells are 100 by 100. */
#include "tests/ddm/schemes.h"
#include "tests/support/transcript.h"

FIXTURE(world_begin, world_end);

static const struct box corner = {90, 100, 90, 100}, next_cell = {100, 110, 90, 100};
static const struct box small_view = {0, 10, 0, 10}, large_view = {0, 60, 0, 100};

static struct actor *red, *blue;
static uint32_t place, view, tank;

static void set_up(const struct scheme *scheme, bool relaxed)
{
    world.presets.general.ddm.scheme = scheme;
    world.presets.general.ddm.grid_cells = 10;
    if (relaxed)
        world.fom = battlefield_with_switches("<allowRelaxedDDM isEnabled='true'/>");
    red = join("red");
    blue = join("blue");
    place = create_region(red, corner);
    tank = spawn_tank(red, "t", place);
    view = create_region(blue, small_view);
}

static bool relaxes_to_cells(const struct scheme *scheme)
{
    return has_fixed_groups(scheme) || scheme == &scheme_dynamic_grid;
}

TEST_LOOP(only_grid_schemes_deliver_more_and_only_with_the_switch, 2 * SCHEME_COUNT)
{
    const struct scheme *scheme = all_schemes[_i / 2];
    bool relaxed = _i % 2, by_cell = relaxed && relaxes_to_cells(scheme);
    bool by_coverage = relaxed && scheme == &scheme_grid_filtered;
    set_up(scheme, relaxed);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    update(red, tank, "Position=a", UNTIMED);
    EXPECT(blue, by_cell ? "discover t Vehicle; reflect t Position=a" : "");
    move(blue, view, large_view, UNTIMED);
    update(red, tank, "Position=b", UNTIMED);
    EXPECT(blue, by_cell ? "reflect t Position=b" : by_coverage ? "discover t Vehicle; reflect t Position=b" : "");
    move(red, place, next_cell, UNTIMED);
    update(red, tank, "Position=c", UNTIMED);
    EXPECT(blue, "");
}

static const struct scheme *const relaxing[] = {&scheme_fixed_grid, &scheme_dynamic_grid, &scheme_grid_filtered};

TEST_LOOP(scope_follows_the_relaxed_overlap, COUNT_OF(relaxing))
{
    set_up(relaxing[_i], true);
    switch_on(blue, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH);
    move(blue, view, large_view, UNTIMED);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    EXPECT(blue, "discover t Vehicle; attributesInScope t Position");
    move(red, place, small_view, UNTIMED);
    move(red, place, corner, UNTIMED);
    EXPECT(blue, "");
    move(red, place, next_cell, UNTIMED);
    EXPECT(blue, "attributesOutOfScope t Position");
    move(blue, view, (struct box){140, 200, 0, 100}, UNTIMED);
    EXPECT(blue, "attributesInScope t Position");
}

TEST_LOOP(a_relaxed_overlap_replays_and_withdraws_messages, COUNT_OF(relaxing))
{
    set_up(relaxing[_i], true);
    regulate(red, 1);
    constrain(blue);
    move(blue, view, next_cell, UNTIMED);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    for (int time = 4; time <= 6; time++)
        update(red, tank, "Position=p", time);
    move(blue, view, large_view, 5);
    move(blue, view, next_cell, 6);
    request_advance(red, 10);
    request_advance(blue, 10);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @5; grant 10");
}

TEST(the_threshold_is_the_federations)
{
    world.presets.general.ddm.coverage_threshold = 1;
    set_up(&scheme_grid_filtered, true);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    EXPECT(blue, "discover t Vehicle");
}
