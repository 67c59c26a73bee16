/* The two layers of the synchronized DDM paper, on one cell. */
#include "rtid/ddm/interest.h"
#include "tests/support/suite.h"

static const char member = 'F';
static struct distribution_list list;

static void free_list(void)
{
    vec_free(&list.records);
}

FIXTURE(NULL, free_list);

/* One character for each five units of time. */
static const char *membership(void)
{
    static char text[9];
    for (logical_time time = 0; time < 40; time += 5)
        text[time / 5] = distribution_list_next(&list, instant(time), &(uint32_t){0}) ? '#' : '.';
    return text;
}

static void apply(enum list_operation operation, logical_time time)
{
    distribution_list_apply(&list, operation, &member, time);
}

TEST(figure_9_a_delayed_delete_takes_effect_between_two_adds)
{
    apply(LIST_DELETE, 35);
    apply(LIST_ADD, 5);
    apply(LIST_ADD, 25);
    apply(LIST_DELETE, 30);
    apply(LIST_DELETE, 10);
    apply(LIST_ADD, 15);
    apply(LIST_ADD, 30);
    ck_assert_str_eq(membership(), ".#.####."); /* [5,10) and [15,35) */
    apply(LIST_DELETE, 20);
    ck_assert_str_eq(membership(), ".#.#.##.");
}

TEST(an_add_and_a_delete_of_one_time_cancel)
{
    apply(LIST_ADD, 5);
    apply(LIST_DELETE, 5);
    ck_assert_uint_eq(list.records.count, 0);
}

TEST(each_member_is_listed_once_however_often_it_comes_and_goes)
{
    static const char other = 'G';
    apply(LIST_ADD, 5);
    apply(LIST_DELETE, 10);
    apply(LIST_ADD, 15);
    distribution_list_apply(&list, LIST_ADD, &other, 20);
    int listed = 0;
    for (uint32_t cursor = 0; distribution_list_next(&list, ALWAYS, &cursor);)
        listed++;
    ck_assert_int_eq(listed, 2);
    ck_assert_ptr_null(distribution_list_next(&list, (struct period){10, 15}, &(uint32_t){0}));
}

TEST_LOOP(table_1_a_version_between_two_others_changes_only_its_own_period, 8)
{
    static const char *const expected[] = {"........", "......##", "....##..", "....####",
                                           "..##....", "..##..##", "..####..", "..######"};
    struct coverage coverage = {_i & 4, _i & 2, _i & 1};
    interest_add_version(&list, &member, (struct coverage){.at_t = coverage.at_t1}, (struct period){10, NEVER});
    interest_add_version(&list, &member, (struct coverage){.at_t1 = coverage.at_t1, .at_t = coverage.at_t2},
                         (struct period){30, NEVER});
    uint32_t records_before = list.records.count;

    interest_add_version(&list, &member, coverage, (struct period){20, 30});
    ck_assert_str_eq(membership(), expected[_i]);

    interest_drop_version(&list, &member, coverage, (struct period){20, 30});
    ck_assert_str_eq(membership(), expected[(_i & 4 ? 6 : 0) | (_i & 1)]);
    ck_assert_uint_eq(list.records.count, records_before);
}
