#include <math.h>

#include "scenarios/dogfight/battle.h"
#include "tests/support/suite.h"

TEST(tanks_move_at_their_speed_in_all_directions)
{
    const struct rules rules = {.federates = 2, .tanks = 2, .seed = 1, .field = 100000000, .speed = 4000};
    struct army army = army_of_federate(&rules, 1);
    int quadrants[4] = {0};
    for (int step = 0; step < 1000; step++) {
        struct tank before = army.tanks[0];
        army_step(&army);
        int north = army.tanks[0].north - before.north, east = army.tanks[0].east - before.east;
        ck_assert_double_eq_tol(hypot(north, east), 4000, 2);
        quadrants[(north > 0) * 2 + (east > 0)]++;
    }
    for (int i = 0; i < 4; i++)
        ck_assert_int_gt(quadrants[i], 200);
    army_free(&army);
}

TEST(tanks_stay_on_the_field_and_take_the_same_path_in_any_army)
{
    const struct rules rules = {.federates = 3, .tanks = 11, .seed = 7, .field = 50, .speed = 50};
    struct army everyone = army_of_everyone(&rules), some = army_of_federate(&rules, 1);
    ck_assert_uint_eq(everyone.count, 11);
    ck_assert_uint_eq(some.count, 4);
    for (int step = 0; step < 200; step++) {
        army_step(&everyone);
        army_step(&some);
        for (const struct tank *tank = some.tanks; tank < some.tanks + some.count; tank++) {
            ck_assert(tank->north >= 0 && tank->north <= 50 && tank->east >= 0 && tank->east <= 50);
            ck_assert_int_eq(everyone.tanks[tank->number].north, tank->north);
            ck_assert_int_eq(everyone.tanks[tank->number].east, tank->east);
        }
    }
    army_free(&everyone);
    army_free(&some);
}
