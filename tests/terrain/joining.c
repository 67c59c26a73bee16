/* rtid-object-manager's command line, and what it refuses to start with. */
#include <stdlib.h>
#include <string.h>

#include "tests/terrain/support.h"

FIXTURE(land_set_up, land_tear_down);

#define MILL HEADER "mill,building,290,100,80\n"

TEST(help_and_check_need_no_federation)
{
    expect_output(RUN(0, MANAGER " --help"), "--lookahead TIME");
    expect_output(RUN(0, MANAGER " --check --table %s", file_of(MILL)), "\nmill\tbuilding\t290\t100\t80\n");
    expect_output(RUN(2, MANAGER), "--table FILE is needed");
    expect_output(RUN(2, MANAGER " --table a.csv"), "--federation NAME is needed");
    expect_output(RUN(2, MANAGER " --check --table /no/such.csv"), "/no/such.csv: cannot read the file");
}

static const struct {
    const char *options;
    int status;
    const char *message;
} refusals[] = {
    {"--share 2", 2, "--share must be at most --managers, which is 1"},
    {"--corners 0,0,5", 2, "--corners must be the west, south, east and north edges"},
    {"--corners 9,0,5,5", 2, "--corners must be"},
    {"--lookahead 0", 2, "--lookahead must be a number above 0"},
    {"--lookahead 0.5", 1, "--lookahead must be a whole number"},
    {"--federation other", 1, "there is no federation \"other\""},
    {"--fom /no/such.xml", 1, "/no/such.xml"},
};

TEST_LOOP(bad_options_are_refused, COUNT_OF(refusals))
{
    create_land("X", RTIC_INTEGER64_TIME);
    expect_output(command_finish(start_manager(MILL, refusals[_i].options), refusals[_i].status), refusals[_i].message);
}

TEST(a_bad_table_is_refused_with_its_file_and_line)
{
    const char *path = file_of(MILL "\nbarn,building,north,1,1\n");
    struct sentence message = {0};
    sentence_add(&message, "%s:4: x must be a number, not \"north\"", path);
    expect_output(RUN(2, MANAGER " --check --table %s", path), message.text);
}

TEST(a_federation_without_a_map_is_refused)
{
    create_land(NULL, RTIC_FLOAT64_TIME);
    expect_output(command_finish(start_manager(MILL, ""), 1), "group map");
}

TEST(a_manager_that_does_not_fit_in_is_refused)
{
    create_land("X", RTIC_FLOAT64_TIME);
    struct command *first = start_ready_manager(MILL, "--managers 2");
    expect_output(command_finish(start_manager(MILL, "--managers 2"), 1), "give each manager its own --share");
    expect_output(command_finish(start_manager(MILL, "--managers 3 --share 2"), 1), "object-manager-1 has another");
    expect_output(command_finish(start_manager(HEADER, "--managers 2 --share 2"), 1), "has another table");
    stop_manager(start_ready_manager("kind;name;y;x;strength\nbuilding;mill;100;290,0;80", "--managers 2 --share 2"));
    stop_manager(first);
}

TEST(a_manager_can_wait_for_its_federation)
{
    struct command *manager = start_manager(MILL, "--wait"), *impatient = start_manager(MILL, "--wait");
    command_await_output(manager, "is waiting for federation \"land\"");
    command_await_output(impatient, "is waiting for federation \"land\"");
    stop_manager(impatient);
    create_land("X", RTIC_FLOAT64_TIME);
    command_await_output(manager, "is ready: objects 1,");
    stop_manager(manager);
}

TEST(a_map_on_other_dimensions_takes_a_copy_of_the_module)
{
    create_land("E", RTIC_FLOAT64_TIME);
    expect_output(command_finish(start_manager(MILL, ""), 1), "give --fom a copy with their names");
    char *copy = strndup(static_objects_fom.content.data, static_objects_fom.content.size);
    for (char *at; (at = strstr(copy, ">X<"));)
        at[1] = 'E';
    struct sentence options = {0};
    sentence_add(&options, "--fom %s", file_of(copy));
    free(copy);
    stop_manager(start_ready_manager(MILL, options.text));
}
