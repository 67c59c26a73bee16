/* The schemes' groups and counters, on the thesis's worked examples among others. */
#include "rtid/ddm/ddm.h"
#include "tests/ddm/schemes.h"

struct rectangle {
    struct range x, y;
};

static struct ddm ddm;
static VEC(struct history *) regions;

static void begin(const struct scheme *scheme, uint32_t grid_cells, uint32_t width, uint32_t height)
{
    ddm = (struct ddm){.options = {.scheme = scheme, .grid_cells = grid_cells, .coverage_threshold = 60}};
    vec_push(&ddm.dimensions, (struct ddm_dimension){.upper_bound = width});
    vec_push(&ddm.dimensions, (struct ddm_dimension){.upper_bound = height});
}

static void end(void)
{
    vec_for_each (region, &regions)
        history_release(*region);
    vec_free(&regions);
    ddm_free(&ddm);
}

FIXTURE(NULL, end);

static void move_at(struct history *region, logical_time time, struct rectangle place)
{
    history_change(region, time, (struct range[]){place.x, place.y});
}

static void move(struct history *region, struct rectangle place)
{
    move_at(region, 0, place);
}

static struct history *add_in(const handle_set *dimensions, enum role role, uint32_t federate, const struct range *box)
{
    struct history *region = history_create(dimensions, federate, &regions);
    history_change(region, 0, box);
    history_enter(&ddm, region, role, dimensions);
    vec_push(&regions, region);
    return region;
}

static struct history *add(enum role role, uint32_t federate, struct rectangle place)
{
    return add_in(&(handle_set){(uint32_t[]){1, 2}, 2, 2}, role, federate, (struct range[]){place.x, place.y});
}

static struct history *publish(uint32_t federate, struct rectangle place)
{
    return add(ROLE_UPDATE, federate, place);
}

static struct history *subscribe(uint32_t federate, struct rectangle place)
{
    return add(ROLE_SUBSCRIPTION, federate, place);
}

/* The federates that an update reaches, as digits in order. */
static const char *reached_from(const struct history *region)
{
    static char text[10];
    version_vec found = {0};
    ddm_overlaps(&ddm, region->last, ALWAYS, &found);
    size_t length = 0;
    for (uint32_t federate = 1; federate <= 9; federate++)
        vec_for_each (version, &found)
            if ((*version)->history->owner == federate)
                text[length++] = (char)('0' + federate);
    text[length] = '\0';
    vec_free(&found);
    return text;
}

/* Since the last time of asking. */
static uint64_t take(uint64_t *counter)
{
    uint64_t value = *counter;
    *counter = 0;
    return value;
}

#define EXPECT_MORE(counter, expected) ck_assert_uint_eq(take(&ddm.counters.counter), expected)
#define EXPECT_GROUPS(expected) ck_assert_uint_eq(ddm.counters.groups, expected)

static struct history *tank_3, *tank_5, *tank_6;

/* Four cells by three, numbered by rows from 1. */
static void figure_3_3(const struct scheme *scheme)
{
    begin(scheme, 4, 400, 3);
    subscribe(1, (struct rectangle){{50, 150}, {0, 2}});         /* cells 1, 2, 5 and 6 */
    subscribe(2, (struct rectangle){{150, 250}, {1, 3}});        /* 6, 7, 10 and 11 */
    tank_3 = publish(3, (struct rectangle){{40, 50}, {2, 3}});   /* 9 */
    subscribe(4, (struct rectangle){{250, 350}, {0, 2}});        /* 3, 4, 7 and 8 */
    tank_5 = publish(5, (struct rectangle){{220, 230}, {2, 3}}); /* 11 */
    tank_6 = publish(6, (struct rectangle){{380, 390}, {1, 2}}); /* 8 */
}

TEST(table_3_1_the_fixed_grid_has_twelve_groups_and_fifteen_memberships)
{
    figure_3_3(&scheme_fixed_grid);
    EXPECT_GROUPS(12);
    EXPECT_MORE(groups_created, 12);
    EXPECT_MORE(control_messages, 15);
    EXPECT_MORE(comparisons, 0);
    ck_assert_str_eq(reached_from(tank_3), "");
    ck_assert_str_eq(reached_from(tank_5), "2");
    EXPECT_MORE(irrelevant_candidates, 0);
    ck_assert_str_eq(reached_from(tank_6), "");
    EXPECT_MORE(irrelevant_candidates, 1);
}

/* The table overlooks that federates 4 and 6 share cell 8, which by the thesis's own rule has a group too. */
TEST(table_3_2_the_dynamic_grid_has_groups_only_where_both_roles_are)
{
    figure_3_3(&scheme_dynamic_grid);
    EXPECT_GROUPS(2);
    EXPECT_MORE(control_messages, 15 + 4);
    move(tank_6, (struct rectangle){{380, 390}, {2, 3}});
    EXPECT_GROUPS(1);
    EXPECT_MORE(control_messages, 2 + 2);
    ck_assert_str_eq(reached_from(tank_5), "2");
}

static const struct scheme *const group_per_region[] = {&scheme_region, &scheme_hybrid, &scheme_sort};

TEST_LOOP(figure_3_3_has_one_intersection_and_so_one_group, COUNT_OF(group_per_region))
{
    figure_3_3(group_per_region[_i]);
    EXPECT_GROUPS(1);
    EXPECT_MORE(control_messages, 6 + 2);
    if (group_per_region[_i] != &scheme_sort)
        EXPECT_MORE(comparisons, group_per_region[_i] == &scheme_region ? 3 * 3 : 2);
    take(&ddm.counters.comparisons);
    ck_assert_str_eq(reached_from(tank_6), "");
    EXPECT_MORE(comparisons, 0);
}

TEST_LOOP(table_3_3_sorted_endpoints_give_the_overlaps_along_x_and_then_y, 2)
{
    /* A, B, C and D, with their endpoints in the order of the thesis's lists. */
    static const struct rectangle places[] = {{{1, 4}, {1, 4}}, {{3, 6}, {3, 6}}, {{7, 8}, {2, 5}}, {{2, 5}, {7, 8}}};
    static const char *const expected[2][4] = {{"124", "124", "3", "124"}, {"12", "12", "3", "4"}};
    begin(&scheme_sort, 1, 10, 10);
    struct history *updates[4];
    for (uint32_t i = 0; i < 4; i++) {
        struct rectangle place = {places[i].x, _i ? places[i].y : (struct range){0, 10}};
        updates[i] = publish(i + 1, place);
        subscribe(i + 1, place);
    }
    for (int i = 0; i < 4; i++)
        ck_assert_str_eq(reached_from(updates[i]), expected[_i][i]);
    EXPECT_GROUPS(4);
    EXPECT_MORE(control_messages, 8 + (_i ? 6 : 10));
}

TEST(sort_compares_a_moved_region_only_with_its_matches_and_the_endpoints_passed)
{
    begin(&scheme_sort, 1, 1000, 1000);
    for (uint32_t i = 0; i < 100; i++)
        subscribe(2, (struct rectangle){{i * 10, i * 10 + 5}, {i * 10, i * 10 + 5}});
    struct history *region = publish(1, (struct rectangle){{300, 500}, {490, 690}});
    ck_assert_str_eq(reached_from(region), "2");
    take(&ddm.counters.comparisons);
    move(region, (struct rectangle){{301, 501}, {490, 690}});
    EXPECT_MORE(comparisons, 1 + 1);
    ck_assert_str_eq(reached_from(region), "22");
}

TEST_LOOP(figure_4_1_the_optimized_grid_leaves_out_those_without_an_intersection, 2)
{
    begin(_i ? &scheme_optimized_grid : &scheme_dynamic_grid, 1, 100, 100);
    struct history *u1 = publish(1, (struct rectangle){{10, 40}, {10, 40}});
    subscribe(2, (struct rectangle){{30, 60}, {30, 60}});
    struct history *u2 = publish(3, (struct rectangle){{70, 90}, {10, 20}});
    subscribe(4, (struct rectangle){{10, 20}, {70, 90}});
    EXPECT_GROUPS(1);
    EXPECT_MORE(control_messages, 4 + (_i ? 2 : 4));
    ck_assert_str_eq(reached_from(u1), "2");
    ck_assert_str_eq(reached_from(u2), "");
    EXPECT_MORE(irrelevant_candidates, _i ? 0 : 3);
}

TEST_LOOP(figure_4_2_the_optimized_grid_has_no_group_without_an_intersection, 2)
{
    begin(_i ? &scheme_optimized_grid : &scheme_dynamic_grid, 1, 100, 100);
    publish(1, (struct rectangle){{10, 40}, {10, 40}});
    subscribe(2, (struct rectangle){{40, 60}, {10, 40}});
    EXPECT_MORE(groups_created, _i ? 0 : 1);
}

TEST(the_optimized_grid_has_a_group_in_each_cell_of_an_intersection)
{
    begin(&scheme_optimized_grid, 10, 100, 100);
    struct history *region = publish(1, (struct rectangle){{5, 25}, {0, 10}});
    subscribe(2, (struct rectangle){{15, 45}, {0, 10}});
    EXPECT_GROUPS(2);
    EXPECT_MORE(control_messages, 3 + 4 + 2 * 2);
    move(region, (struct rectangle){{5, 20}, {0, 10}});
    EXPECT_GROUPS(1);
    EXPECT_MORE(control_messages, 2 + 1 + 2); /* its extent to two cells, its exit to one, and two leave */
}

TEST_LOOP(grid_filtered_skips_matching_from_the_threshold_on, 4)
{
    bool full = _i & 1;
    enum role role = _i & 2 ? ROLE_UPDATE : ROLE_SUBSCRIPTION;
    begin(&scheme_grid_filtered, 2, 200, 200);
    add(role, 1, (struct rectangle){{0, 75}, {0, full ? 80 : 79}});
    struct history *small = add(opposite_role(role), 2, (struct rectangle){{90, 95}, {90, 95}});
    EXPECT_MORE(comparisons, !full);
    EXPECT_GROUPS(full);
    ck_assert_str_eq(reached_from(small), "");
    EXPECT_MORE(irrelevant_candidates, full);
}

TEST(agents_go_to_every_other_publishing_federate)
{
    const struct rectangle here = {{0, 10}, {0, 10}}, there = {{50, 60}, {0, 10}};
    begin(&scheme_agent, 4, 100, 100);
    struct history *view = subscribe(1, here);
    publish(1, here);
    EXPECT_MORE(control_messages, 0);
    struct history *region = publish(2, there);
    publish(2, there);
    publish(3, there);
    EXPECT_MORE(control_messages, 2);
    move(region, here);
    EXPECT_MORE(control_messages, 0);
    ck_assert_str_eq(reached_from(region), "1");
    move(view, there);
    EXPECT_MORE(control_messages, 2);
    history_leave(view);
    EXPECT_MORE(control_messages, 2);
    EXPECT_MORE(groups_created, 0);
}

static const struct {
    const struct scheme *scheme;
    uint64_t reports;
} steady[] = {{&scheme_region, 1}, {&scheme_fixed_grid, 0},     {&scheme_dynamic_grid, 0}, {&scheme_hybrid, 1},
              {&scheme_sort, 1},   {&scheme_optimized_grid, 1}, {&scheme_grid_filtered, 1}};

TEST_LOOP(nobody_joins_or_leaves_while_moving_regions_stay_together, COUNT_OF(steady))
{
    begin(steady[_i].scheme, 1, 100, 100);
    struct history *pair[] = {publish(1, (struct rectangle){{0, 20}, {0, 20}}),
                              subscribe(2, (struct rectangle){{0, 20}, {0, 20}})};
    take(&ddm.counters.control_messages);
    for (uint32_t step = 1; step <= 10; step++) {
        for (int i = 0; i < 2; i++) {
            /* By turns a new version and a replacement. */
            move_at(pair[i], step / 2, (struct rectangle){{step, step + 20}, {0, 20}});
            history_reclaim(pair[i], step / 2);
        }
    }
    EXPECT_MORE(control_messages, 20 * steady[_i].reports);
    EXPECT_MORE(groups_created, 1);
}

TEST(a_federate_stays_in_a_group_until_its_last_region_has_gone)
{
    const struct rectangle here = {{0, 10}, {0, 10}};
    begin(&scheme_region, 1, 100, 100);
    publish(1, here);
    struct history *first = subscribe(2, here), *second = subscribe(2, here);
    EXPECT_MORE(control_messages, 3 + 2);
    history_leave(first);
    EXPECT_MORE(control_messages, 0);
    history_leave(second);
    EXPECT_MORE(control_messages, 2);
    EXPECT_GROUPS(1); /* it is still the update region's */
}

TEST_LOOP(groups_are_recycled, COUNT_OF(steady))
{
    const struct scheme *scheme = steady[_i].scheme;
    begin(scheme, 10, 100, 100);
    subscribe(2, (struct rectangle){{0, 100}, {0, 10}});
    for (uint32_t x = 0; x < 100; x += 10) {
        publish(1, (struct rectangle){{x, x + 5}, {0, 5}});
        history_release(regions.items[--regions.count]);
    }
    EXPECT_MORE(groups_created, scheme == &scheme_fixed_grid ? 100 : 1);
    EXPECT_MORE(groups_peak, scheme == &scheme_fixed_grid ? 100 : 1);
    EXPECT_GROUPS(scheme == &scheme_fixed_grid ? 100 : 0);
}

TEST_LOOP(whole_space_regions_cost_little_in_a_grid_of_a_trillion_cells, SCHEME_COUNT)
{
    const struct rectangle everywhere = {{0, UINT32_MAX}, {0, UINT32_MAX}};
    begin(all_schemes[_i], 1000000, UINT32_MAX, UINT32_MAX);
    struct history *region = publish(1, everywhere);
    subscribe(2, everywhere);
    ck_assert_str_eq(reached_from(region), "2");
    ck_assert_uint_le(ddm.counters.control_messages, 4);
    ck_assert_uint_le(ddm.counters.groups, has_fixed_groups(all_schemes[_i]) ? UINT64_C(1000000000001) : 1);
}

TEST(the_count_of_fixed_groups_saturates)
{
    enum { SPACES = 20, AXES = 3 };
    ddm = (struct ddm){.options = {.scheme = &scheme_fixed_grid, .grid_cells = 1000000}};
    for (int i = 0; i < SPACES * AXES; i++)
        vec_push(&ddm.dimensions, (struct ddm_dimension){.upper_bound = UINT32_MAX});
    for (uint32_t first = 1; first < SPACES * AXES; first += AXES)
        add_in(&(handle_set){(uint32_t[]){first, first + 1, first + 2}, AXES, AXES}, ROLE_UPDATE, 1,
               (struct range[]){{0, 1}, {0, 1}, {0, 1}});
    EXPECT_GROUPS(INT64_MAX);
    EXPECT_MORE(groups_created, INT64_MAX);
    end();
    EXPECT_GROUPS(0);
}
