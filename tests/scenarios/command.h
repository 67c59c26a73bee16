/* Runs the project's commands as a user does, from another directory, on the programs of this build. */
#ifndef TESTS_SCENARIOS_COMMAND_H
#define TESTS_SCENARIOS_COMMAND_H

#include <stdbool.h>
#include <sys/types.h>

#include "scenarios/common/basics.h"
#include "tests/support/suite.h"

struct command {
    pid_t pid; /* also its process group */
    int pipe;
    char output[1 << 15]; /* standard output and error together */
    json_t *result;       /* the last line, if that is JSON */
};

/* The words are split at spaces. scenarios/run and bench/run are this project's, and build/ is this build. */
PRINTF_LIKE(1) struct command *command_start(const char *format, ...);
void command_await_output(struct command *command, const char *text);

/* Waits for the end, which must come with `exit_status`: -1 for death by a signal. */
struct command *command_finish(struct command *command, int exit_status);

#define RUN(exit_status, ...) command_finish(command_start(__VA_ARGS__), exit_status)

/* Starts a daemon for the rest of the test, and returns its address. */
const char *start_rtid(void);

void expect_output(const struct command *command, const char *text);
void expect_ok(const struct command *command);
void expect_error(const struct command *command, const char *text);

/* The fixture. Teardown stops the daemon, and fails if any other process is left. */
void commands_set_up(void);
void commands_tear_down(void);

#endif
