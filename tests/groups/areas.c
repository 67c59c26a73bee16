/* Areas, places and effects, case by case. */
#include <math.h>
#include <stdlib.h>

#include "tests/groups/field.h"

static void start(void)
{
    field_start(islands, "groups");
}

FIXTURE(start, field_stop);

static rtic_circle on(uint32_t column, uint32_t row)
{
    return (rtic_circle){middle_of(column, row), 0};
}

static size_t working_set_size(void)
{
    uint32_t *groups;
    size_t count;
    OK(rtic_query_working_set, watcher, &groups, &count);
    free(groups);
    return count;
}

TEST(a_federate_gets_the_map_with_north_at_the_top)
{
    ck_assert(map->columns == COLUMNS && map->rows == ROWS && map->x.upper == 1000 && map->y.upper == 37);
    ck_assert_uint_eq(map->group_count, 13);
    ck_assert_str_eq(map->group_names[map->cell_groups[3]], "farm");
    ck_assert_str_eq(map->group_names[map->cell_groups[4 * COLUMNS + 5]], "*5,4");
    rtic_cell cell;
    OK(rtic_get_cell, watcher, (rtic_point){-30, 1e300}, &cell);
    ck_assert(cell.column == 1 && cell.row == ROWS - 1);
}

/* Y has 37 units for 6 rows. */
TEST(a_cell_begins_at_its_share_of_the_dimension_rounded_up)
{
    rtic_range x, y;
    OK(rtic_get_cell_ranges, watcher, (rtic_cell){0, 1}, (rtic_cell){COLUMNS - 1, 2}, &x, &y);
    ck_assert_mem_eq(&x, &map->x, sizeof x);
    ck_assert(y.dimension.id == map->y.dimension.id && y.lower == 7 && y.upper == 19);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_get_cell_ranges, watcher, (rtic_cell){0, 0}, (rtic_cell){0, ROWS}, &x, &y);
    ERROR_MENTIONS(watcher, "a map of 8 by 6 cells has no cell (0, 6)");
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_get_cell_ranges, watcher, (rtic_cell){2, 0}, (rtic_cell){1, 0}, &x, &y);
    ERROR_MENTIONS(watcher, "not north-east");
}

static rtic_status create_with(const rtic_group_map_file *file)
{
    return rtic_create_federation(sender, "Other", FIELD_FOM, 1, &(rtic_create_options){.group_map = file});
}

TEST(a_bad_map_is_refused_and_rtid_opens_no_path)
{
    static const char *const cases[][2] = {{"grid,X,Y\na,b\nc", "m.csv:3: this row"},
                                           {"\ngrid,X,Z,1,1", "m.csv:2: the FOM has no dimension \"Z\""},
                                           {"grid,X,Y,1,38", "m.csv:1: 38 rows do not fit in Y"}};
    for (size_t i = 0; i < 3; i++) {
        ck_assert_int_eq(create_with(&(rtic_group_map_file){"m.csv", {cases[i][0], strlen(cases[i][0])}}),
                         RTIC_E_INVALID_ARGUMENT);
        ERROR_MENTIONS(sender, cases[i][1]);
    }
    ck_assert_int_eq(create_with(&(rtic_group_map_file){.path = FIELD_PATH}), RTIC_E_INVALID_ARGUMENT);
    ERROR_MENTIONS(sender, "field.xml:1: ");
    ck_assert_int_eq(create_with(&(rtic_group_map_file){.path = FIELD_PATH ".csv"}), RTIC_E_INVALID_ARGUMENT);
    ERROR_MENTIONS(sender, "cannot read");
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_create_federation, sender, "Other", FIELD_FOM, 1,
          &(rtic_create_options){.settings = &(rtic_setting){"group-map", FIELD_PATH}, .setting_count = 1});
    ERROR_MENTIONS(sender, "sent as the create call's group_map");
}

TEST(nothing_carries_over_to_the_next_join)
{
    rtic_sensor sensor = new_sensor(new_area((rtic_area_options){0}));
    OK(rtic_move_sensor, watcher, sensor, on(0, 0), NOW, NULL);
    OK(rtic_resign, watcher, RTIC_RESIGN_NO_ACTION);
    GIVES(RTIC_E_FEDERATE_NOT_EXECUTION_MEMBER, rtic_move_sensor, watcher, sensor, on(0, 0), NOW, NULL);
    ck_assert_int_eq(create_with(NULL), RTIC_OK);
    OK(rtic_join, watcher, "Other", NULL, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_move_sensor, watcher, sensor, on(0, 0), NOW, NULL);
    ERROR_MENTIONS(watcher, "rtic_set_map_corners");
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_set_map_corners, watcher, (rtic_point){0, 0}, (rtic_point){1, 1});
    ERROR_MENTIONS(watcher, "without a group map");
}

/* The paper's rule would leave the sea here: one of its cells is lost, and the other is not on the rim. */
TEST(a_group_is_kept_while_an_inner_cell_of_it_is_covered)
{
    rtic_sensor sensor = new_sensor(new_area((rtic_area_options){0}));
    rtic_area_change *change;
    OK(rtic_move_sensor, watcher, sensor, (rtic_circle){middle_of(1, 3), 8}, NOW, NULL);
    OK(rtic_move_sensor, watcher, sensor, (rtic_circle){middle_of(2, 3), 8}, NOW, &change);
    ck_assert(change->new_cell_count == 3 && change->lost_cell_count == 3 && change->left_group_count == 1);
    ck_assert_str_eq(map->group_names[change->left_groups[0]], "bay");
    free(change);
    shell((rtic_circle[]){on(7, 5)}, 1, 0, NOW);
    settle();
    ck_assert_uint_eq(heard[0], 1);
}

TEST(a_move_that_changes_no_group_sends_nothing)
{
    rtic_sensor sensor = new_sensor(new_area((rtic_area_options){0}));
    rtic_region place;
    OK(rtic_create_place, watcher, middle_of(0, 0), &place);
    OK(rtic_move_sensor, watcher, sensor, on(0, 0), NOW, NULL);
    uint64_t last_call = rtic_last_call_id(watcher);
    OK(rtic_move_sensor, watcher, sensor, on(7, 5), NOW, NULL);
    OK(rtic_move_place, watcher, place, middle_of(2, 3), NOW);
    ck_assert_uint_eq(rtic_last_call_id(watcher), last_call);
    OK(rtic_move_place, watcher, place, middle_of(2, 2), NOW);
    ck_assert_uint_gt(rtic_last_call_id(watcher), last_call);
    OK(rtic_delete_place, watcher, place);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_move_place, watcher, place, middle_of(2, 2), NOW);
}

TEST(a_broad_receiver_is_one_subscription_and_gets_an_effect_once)
{
    rtic_sensor sensor = new_sensor(new_area((rtic_area_options){0}));
    OK(rtic_move_sensor, watcher, sensor, (rtic_circle){{0, 0}, INFINITY}, NOW, NULL);
    ck_assert_uint_eq(working_set_size(), map->group_count);
    ck_assert_uint_eq(read_counter(watcher, "control_messages"), 1);
    ck_assert_uint_eq(read_counter(watcher, "groups"), map->group_count);
    shell((rtic_circle[]){on(0, 0), on(0, 0), {middle_of(5, 3), 15}}, 3, 0, NOW);
    settle();
    ck_assert_uint_eq(heard[0], 1);
}

TEST(spare_regions_lie_still_until_they_are_needed)
{
    rtic_area area = new_area((rtic_area_options){0});
    rtic_sensor post = new_sensor(area), scout = new_sensor(area);
    OK(rtic_move_sensor, watcher, post, (rtic_circle){middle_of(5, 3), 15}, NOW, NULL);
    OK(rtic_move_sensor, watcher, post, on(5, 3), NOW, NULL);
    OK(rtic_move_sensor, watcher, scout, on(2, 1), NOW, NULL);
    uint64_t before = read_counter(watcher, "control_messages"), last_call = rtic_last_call_id(watcher);
    OK(rtic_move_sensor, watcher, scout, on(3, 1), NOW, NULL);
    ck_assert_uint_eq(rtic_last_call_id(watcher), last_call + 1);
    ck_assert_uint_eq(read_counter(watcher, "control_messages"), before + 2);
    for (uint8_t i = 0; i < 3; i++)
        shell((rtic_circle[]){i < 2 ? on(2 + i, 1) : on(5, 3)}, 1, i, NOW);
    settle();
    ck_assert(heard[0] == 0 && heard[1] == 1 && heard[2] == 1);
}

TEST(an_area_ends_with_its_last_sensor_or_when_deleted)
{
    rtic_area kept = new_area((rtic_area_options){0}), deleted = new_area((rtic_area_options){0});
    rtic_sensor sensors[] = {new_sensor(deleted), new_sensor(kept), new_sensor(deleted)};
    for (uint32_t i = 0; i < 3; i++)
        OK(rtic_move_sensor, watcher, sensors[i], on(4 + i, 3), NOW, NULL);
    OK(rtic_delete_area, watcher, deleted);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_move_sensor, watcher, sensors[2], on(0, 0), NOW, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_delete_sensor, watcher, sensors[1], rtic_integer_time(1), NULL);
    ck_assert_uint_eq(working_set_size(), 1);
    for (uint8_t i = 0; i < 3; i++)
        shell((rtic_circle[]){on(4 + i, 3)}, 1, i, NOW);
    settle();
    OK(rtic_delete_sensor, watcher, sensors[1], NOW, NULL);
    shell((rtic_circle[]){on(5, 3)}, 1, 1, NOW);
    settle();
    ck_assert(heard[0] == 0 && heard[1] == 1 && heard[2] == 0 && working_set_size() == 0);
}

TEST(a_refused_move_changes_nothing)
{
    rtic_interaction_class classes[] = {blast, {0}};
    OK(rtic_get_interaction_class_handle, watcher, "Orders", &classes[1]);
    rtic_area area;
    OK(rtic_create_area, watcher, &(rtic_area_options){.interaction_classes = classes, .interaction_class_count = 2},
       &area);
    rtic_sensor sensor = new_sensor(area);
    for (int attempt = 0; attempt < 2; attempt++)
        GIVES(RTIC_E_INVALID_REGION_CONTEXT, rtic_move_sensor, watcher, sensor, on(0, 0), NOW, NULL);
    ERROR_MENTIONS(watcher, "Orders");
    shell((rtic_circle[]){on(0, 0)}, 1, 0, NOW);
    settle();
    ck_assert(heard[0] == 0 && working_set_size() == 0);
}

TEST(bad_arguments_are_refused)
{
    rtic_area area = new_area((rtic_area_options){0});
    rtic_sensor sensor = new_sensor(area);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_move_sensor, watcher, sensor, (rtic_circle){{NAN, 0}, 1}, NOW, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_move_sensor, watcher, sensor, (rtic_circle){{0, 0}, -1}, NOW, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_create_area, watcher, &(rtic_area_options){.max_entity_speed = 1}, &area);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_send_effect, sender, blast, NULL, 0, NULL, 0, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_set_map_corners, watcher, (rtic_point){0, 1}, (rtic_point){1, 0});
    ERROR_MENTIONS(watcher, "north-east");
    OK(rtic_move_sensor, watcher, sensor, on(0, 0), rtic_integer_time(5), NULL);
    GIVES(RTIC_E_INVALID_LOGICAL_TIME, rtic_move_sensor, watcher, sensor, on(0, 0), rtic_integer_time(4), NULL);
    GIVES(RTIC_E_INVALID_LOGICAL_TIME, rtic_move_sensor, watcher, sensor, on(0, 0), NOW, NULL);
    GIVES(RTIC_E_OUT_OF_MEMORY, rtic_move_sensor, NULL, sensor, on(0, 0), NOW, NULL);
}
