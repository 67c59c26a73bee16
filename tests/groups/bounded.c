/* Areas where nothing is logged, so that a move must be announced ahead of the messages. */
#include "tests/groups/field.h"

static void start(void)
{
    field_timing = "bounded";
    field_start(islands, "groups");
}

FIXTURE(start, field_stop);

TEST(a_move_that_is_announced_ahead_takes_effect_at_its_time)
{
    rtic_circle before = {middle_of(4, 4), 0}, after = {middle_of(5, 3), 0};
    rtic_sensor sensor = new_sensor(new_area((rtic_area_options){0}));
    OK(rtic_move_sensor, watcher, sensor, before, NOW, NULL);
    enable_time();
    OK(rtic_move_sensor, watcher, sensor, after, rtic_integer_time(2), NULL);
    settle();
    for (int time = 1; time <= 2; time++) {
        shell(&before, 1, (uint8_t)time, rtic_integer_time(time));
        shell(&after, 1, (uint8_t)(10 + time), rtic_integer_time(time));
        advance(sender, time);
    }
    advance(watcher, 2);
    ck_assert(heard[1] == 1 && heard[11] == 0);
    ck_assert(heard[2] == 0 && heard[12] == 1);
}
