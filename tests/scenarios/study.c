/* The files that the DDM study, the ordering benchmark and the dogfight write. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scenarios/common/schemes.h"
#include "tests/scenarios/command.h"

static char folder[] = "/tmp/study-XXXXXX";

static void set_up(void)
{
    commands_set_up();
    ck_assert_ptr_nonnull(mkdtemp(folder));
}

static void tear_down(void)
{
    commands_tear_down();
    ck_assert_int_eq(rmdir(folder), 0);
}

FIXTURE(set_up, tear_down);

/* Removes the file, and returns its text, which lasts until the next call. */
static const char *take_file(const char *name)
{
    static char text[1 << 18];
    struct sentence path = {0};
    sentence_add(&path, "%s/%s", folder, name);
    FILE *file = fopen(path.text, "r");
    ck_assert_ptr_nonnull(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    unlink(path.text);
    return text;
}

static int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static bool has_gnuplot(void)
{
    return access("/usr/bin/gnuplot", X_OK) == 0;
}

TEST(an_experiment_has_a_row_and_a_line_for_each_scheme)
{
    struct command *study = RUN(0, "bench/run ddm --json --experiment 4-federates --steps 1 --output %s%s", folder,
                                has_gnuplot() ? "" : " --no-plots");
    expect_ok(study);
    expect_output(study, "27/27");
    const char *table = take_file("4-federates.csv");
    ck_assert_int_eq(occurrences(table, "\n"), 1 + 3 * SCHEME_COUNT);
    ck_assert_ptr_eq(strstr(table, "ddm,federates,tanks,grid_cells,sent,delivered,ddm_time_ns,"), table);
    ck_assert_int_eq(occurrences(table, "\noptimized-grid,4,400,60,400,"), 1);
    if (has_gnuplot()) {
        const char *plot = take_file("4-federates.svg");
        for (size_t i = 0; i < SCHEME_COUNT; i++)
            ck_assert_ptr_nonnull(strstr(plot, scheme_names[i]));
    }
}

TEST(the_ordering_benchmark_has_a_row_for_each_federation_and_series)
{
    struct command *bench = RUN(0,
                                "bench/run ordering --json --federates 3 --steps 20 --work-steps 1 --rounds 1 "
                                "--fire-interval 2 --output %s%s",
                                folder, has_gnuplot() ? "" : " --no-plots");
    expect_ok(bench);
    ck_assert_uint_eq(json_object_size(json_object_get(json_object_get(bench->result, "no-work"), "ratios")), 3);
    ck_assert_int_eq(occurrences(take_file("work.csv"), "\n"), 1 + 3 * 2 * 5);
    ck_assert_int_eq(occurrences(take_file("no-work.csv"), "\nmixed,3,causal+lanes,"), 1);
    if (has_gnuplot()) {
        ck_assert_ptr_nonnull(strstr(take_file("work.svg"), "Closely coupled"));
        ck_assert_ptr_nonnull(strstr(take_file("no-work.svg"), "engine at work"));
    }
}

TEST(the_picture_marks_the_tanks_that_were_heard)
{
    struct command *battle =
        RUN(0, "scenarios/run dogfight --json --federates 2 --tanks 40 --field 80 --steps 1 --svg %s/a.svg", folder);
    const char *picture = take_file("a.svg");
    ck_assert_int_eq(occurrences(picture, "<circle"), 40);
    ck_assert_int_gt(json_count(battle->result, "delivered"), 0);
    ck_assert_int_eq(occurrences(picture, "r=\"3\""), json_count(battle->result, "delivered"));
}

TEST(a_place_that_cannot_be_written_is_named)
{
    expect_error(RUN(1, "scenarios/run dogfight --json --svg %s/no/a.svg", folder), "no/a.svg: No such file");
    expect_error(RUN(1, "scenarios/run dogfight --json --svg /dev/full"), "No space left");
    expect_error(RUN(1, "bench/run ddm --json --output /dev/null"), "/dev/null: Not a directory");
}
