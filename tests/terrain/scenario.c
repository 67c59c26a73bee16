/* The terrain scenario, and its check. */
#include <stdlib.h>
#include <string.h>

#include "scenarios/terrain/check.h"
#include "tests/scenarios/command.h"

FIXTURE(commands_set_up, commands_tear_down);

#define SMALL "scenarios/run terrain --json --steps 80 --objects 900"

static json_int_t faults(const struct command *run, const char *kind)
{
    return json_count(json_object_get(run->result, "faults"), kind);
}

TEST(every_view_equals_the_truth_under_either_scheme)
{
    struct command *run = RUN(0, SMALL), *again = RUN(0, SMALL " --ddm auto");
    expect_ok(run);
    ck_assert_int_eq(json_count(run->result, "views_checked"), 80L * 8);
    static const char *const counts[] = {"objects_checked", "wrecks", "shared_answers", "changes_used",
                                         "changes_spared"};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        ck_assert_int_gt(json_count(run->result, counts[i]), 0);
    expect_output(run, "shared cells 1,");
    json_object_del(run->result, "options");
    json_object_del(again->result, "options");
    ck_assert(json_equal(run->result, again->result));
}

TEST(sensors_that_ask_too_late_miss_objects)
{
    ck_assert_int_gt(faults(RUN(1, SMALL " --flaw no-margin"), "missing"), 0);
}

TEST(sensors_that_hear_no_changes_are_wrong)
{
    ck_assert_int_gt(faults(RUN(1, SMALL " --flaw no-changes"), "wrong"), 0);
}

TEST(the_check_tells_each_kind_of_fault)
{
    struct truth truth;
    truth_start(&truth, &(struct story){.objects = 4});
    struct cell_view cell = {.request = 1, .share_count = 1, .whole_shares = 1};
    struct static_object weakened = truth.objects[1], invented = truth.objects[2];
    weakened.strength--;
    strcpy(invented.name, "ghost-2");
    cell_view_take_change(&cell, &truth.objects[0]);
    cell_view_take_change(&cell, &weakened);
    cell_view_take_change(&cell, &invented);
    struct findings findings = {0};
    check_view(&findings, &truth, (rtic_circle){.radius = 2 * ISLAND_WIDTH}, &cell, 1);
    ck_assert_int_eq(findings.missing, 2);
    ck_assert_int_eq(findings.wrong, 1);
    ck_assert_int_eq(findings.extra, 1);
    cell_view_forget(&cell);
    free(truth.objects);
}

TEST(an_older_version_does_not_replace_a_newer)
{
    struct cell_view cell = {.request = 1};
    cell_view_take_change(&cell, &(struct static_object){.name = "mill", .strength = 1, .version = 3});
    cell_view_take_change(&cell, &(struct static_object){.name = "mill", .strength = 5, .version = 2});
    ck_assert_double_eq(cell.sightings->object.strength, 1);
    cell_view_forget(&cell);
}
