/* However a run ends, it says why and leaves no process behind. The fixture checks the latter. */
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "tests/scenarios/command.h"

FIXTURE(commands_set_up, commands_tear_down);

static struct command *start_endless_battle(void)
{
    struct command *battle = command_start("scenarios/run dogfight --json --tanks 12 --steps 1000000000 --jitter 1");
    command_await_output(battle, "tanks in");
    return battle;
}

/* A line of /proc/PID/stat is "PID (NAME) STATE PARENT ...". */
static pid_t find_child(pid_t parent, const char *bracketed_name)
{
    glob_t files;
    ck_assert_int_eq(glob("/proc/[0-9]*/stat", 0, NULL, &files), 0);
    pid_t found = 0;
    for (size_t i = 0; i < files.gl_pathc; i++) {
        struct sentence line;
        FILE *file = fopen(files.gl_pathv[i], "r");
        if (!file)
            continue;
        const char *name = fgets(line.text, sizeof line.text, file) ? strstr(line.text, bracketed_name) : NULL;
        if (name && strtol(name + strlen(bracketed_name) + strlen(" S "), NULL, 10) == parent)
            found = (pid_t)strtol(line.text, NULL, 10);
        fclose(file);
    }
    globfree(&files);
    ck_assert_int_gt(found, 0);
    return found;
}

TEST(ctrl_c_stops_everything)
{
    struct command *battle = start_endless_battle();
    kill(-battle->pid, SIGINT);
    expect_error(command_finish(battle, 128 + SIGINT), "interrupted");
}

static const struct {
    const char *command, *first_output;
} long_runs[] = {{"bench/run soak --json", "descriptors"}, {"bench/run overload --json", "MiB"}};

TEST_LOOP(ctrl_c_also_stops_the_runs_that_do_their_own_waiting, COUNT_OF(long_runs))
{
    struct command *run = command_start("%s", long_runs[_i].command);
    command_await_output(run, long_runs[_i].first_output);
    kill(-run->pid, SIGINT);
    expect_error(command_finish(run, 128 + SIGINT), "interrupted");
}

TEST_LOOP(a_signal_to_the_script_alone_stops_everything, 2)
{
    int signal_number = _i == 0 ? SIGINT : SIGTERM;
    struct command *battle = start_endless_battle();
    kill(battle->pid, signal_number);
    expect_error(command_finish(battle, 128 + signal_number), "interrupted");
}

TEST(a_killed_run_takes_its_processes_with_it)
{
    struct command *battle = start_endless_battle();
    kill(battle->pid, SIGKILL);
    command_finish(battle, -1);
    int ended = 0;
    while (wait(NULL) > 0)
        ended++;
    ck_assert_int_eq(ended, 7);
}

TEST(the_death_of_a_federate_ends_the_run)
{
    struct command *battle = start_endless_battle();
    kill(find_child(battle->pid, "(dogfight)"), SIGKILL);
    expect_error(command_finish(battle, 1), "was killed by signal 9");
}

TEST(the_death_of_rtid_ends_the_run)
{
    struct command *battle = start_endless_battle();
    kill(find_child(battle->pid, "(rtid)"), SIGKILL);
    expect_error(command_finish(battle, 1), "rtid was killed by signal 9");
}
