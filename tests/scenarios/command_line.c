#include <unistd.h>

#include "tests/scenarios/command.h"
#include "tests/support/loopback.h"

FIXTURE(commands_set_up, commands_tear_down);

TEST(alone_the_scripts_list_what_they_run)
{
    struct command *list = RUN(0, "scenarios/run");
    expect_output(list, "\n  hello ");
    expect_output(list, "\n  dogfight ");
    expect_output(list, "\n  late-subscriber ");
    expect_output(RUN(0, "bench/run"), "\n  memory ");
}

TEST_LOOP(all_that_is_listed_has_its_own_help, 2)
{
    const char *script = _i == 0 ? "scenarios/run" : "bench/run";
    const json_t *names = json_object_get(RUN(0, "%s --json", script)->result, "names");
    ck_assert_uint_gt(json_array_size(names), 0);
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        struct sentence usage = {0};
        sentence_add(&usage, "Usage: %s ", name);
        expect_output(RUN(0, "%s %s --help", script, name), usage.text);
    }
}

TEST(help_shows_the_defaults_whatever_else_is_given)
{
    struct command *help = RUN(0, "scenarios/run dogfight --field 7 --nonsense --help");
    expect_output(help, "(default 500)");
    expect_output(help, "synchronized, bounded or wall-clock (default synchronized)");
}

TEST(values_are_read_in_each_spelling)
{
    const json_t *options = json_object_get(
        RUN(0, "scenarios/run --json dogfight --tanks=6 --steps 01 --field 12.5 --speed .25 --sensor 3.")->result,
        "options");
    ck_assert_int_eq(json_count(options, "tanks"), 6);
    ck_assert_int_eq(json_count(options, "steps"), 1);
    ck_assert_double_eq(json_real_value(json_object_get(options, "field")), 12.5);
    ck_assert_double_eq(json_real_value(json_object_get(options, "speed")), 0.25);
    ck_assert_double_eq(json_real_value(json_object_get(options, "sensor")), 3);
}

static const struct {
    const char *line, *error;
} mistakes[] = {
    {"scenarios/run dog\"fight", "there is no \"dog\"fight\". Name one of these first: hello dogfight"},
    {"scenarios/run --tanks 5", "there is no \"--tanks\""},
    {"scenarios/run dogfight --tank 5", "there is no option \"--tank\""},
    {"scenarios/run dogfight 500", "there is no option \"500\""},
    {"scenarios/run dogfight --caf\xe9", "there is no option \"--caf?\""},
    {"scenarios/run dogfight --tanks", "--tanks needs a value"},
    {"scenarios/run dogfight --tanks=", "--tanks needs a value"},
    {"scenarios/run dogfight --tanks 1,000", "--tanks must be a whole number from 2 to 1000000, not \"1,000\""},
    {"scenarios/run dogfight --tanks 1.000", "--tanks must be a whole number"},
    {"scenarios/run dogfight --steps 0", "--steps must be a whole number from 1"},
    {"scenarios/run dogfight --jitter -1", "--jitter must be a whole number from 0"},
    {"scenarios/run dogfight --seed 99999999999999999999", "--seed must be a whole number"},
    {"scenarios/run dogfight --field 1.0005", "--field must be a number from 0.001 to 100000 with at most three"},
    {"scenarios/run dogfight --sensor .", "--sensor must be a number"},
    {"scenarios/run dogfight --ddm-timing fast", "must be synchronized, bounded or wall-clock, not \"fast\""},
    {"scenarios/run dogfight --json=yes", "--json takes no value"},
    {"scenarios/run dogfight --tanks 5", "--tanks must be at least --federates, 6"},
    {"scenarios/run dogfight --field 3", "--speed must be at most --field, 3 km"},
    {"scenarios/run dogfight --federate 1", "--federate needs --rtid"},
    {"scenarios/run dogfight --federate 6 --rtid 127.0.0.1:0", "--federate must be from 0 to 5"},
    {"scenarios/run late-subscriber --federate 0", "there is no option \"--federate\""},
    {"scenarios/run dogfight --ddm grid", "--ddm must be region, fixed-grid, "},
    {"scenarios/run dogfight --order causal", "--order must be timestamp or receive"},
    {"scenarios/run dogfight --ddm groups --grid-cells 513", "at most 512 for a map"},
    {"scenarios/run terrain --ddm grid", "auto or groups, not \"grid\""},
    {"bench/run scale --ddm sort", "need --part single"},
    {"bench/run scale --rtid 127.0.0.1:0", "measures an rtid of its own"},
    {"bench/run memory --rtid 127.0.0.1:0", "measures an rtid of its own"},
};

TEST_LOOP(a_mistake_is_explained, COUNT_OF(mistakes))
{
    expect_error(RUN(2, "%s --json", mistakes[_i].line), mistakes[_i].error);
}

TEST(a_daemon_that_is_not_there_is_named)
{
    char address[LOOPBACK_TEXT_SIZE];
    int closed_port = loopback_socket(SOCK_STREAM, address);
    expect_error(RUN(1, "scenarios/run dogfight --json --rtid %s", address), address);
    close(closed_port);
}
