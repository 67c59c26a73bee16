#include "tests/scenarios/command.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_COMMANDS = 32, MOST_WORDS = 32, QUOTED_OUTPUT = 1500 };

static struct command commands[MOST_COMMANDS];
static size_t command_count;
static struct command *daemon_command;

/* Paths are expanded only now, since the roots may have spaces in them. */
static char *expand(char *word)
{
    char *path;
    if (strncmp(word, "build/", strlen("build/")) == 0 && asprintf(&path, "%s%s", BUILD_ROOT, strchr(word, '/')) > 0)
        return path;
    if (word[0] != '/' && strstr(word, "/run") && asprintf(&path, "%s/%s", SOURCE_ROOT, word) > 0)
        return path;
    return word;
}

static _Noreturn void execute(char *line, int output)
{
    char *words[MOST_WORDS] = {expand(strsep(&line, " "))};
    for (size_t i = 1; line && i < MOST_WORDS - 1; i++)
        words[i] = expand(strsep(&line, " "));
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setenv("RTID_BUILD_DIR", BUILD_ROOT, 1);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    if (chdir("/") == 0)
        execv(words[0], words);
    perror(words[0]);
    _exit(EXIT_FAILURE);
}

struct command *command_start(const char *format, ...)
{
    struct sentence line;
    SENTENCE_FROM_ARGUMENTS(&line, format);
    ck_assert_uint_lt(command_count, MOST_COMMANDS);
    int ends[2];
    ck_assert_int_eq(pipe2(ends, O_CLOEXEC), 0);
    struct command *command = &commands[command_count++];
    *command = (struct command){.pid = fork(), .pipe = ends[0]};
    if (command->pid == 0)
        execute(line.text, ends[1]);
    ck_assert_int_gt(command->pid, 0);
    close(ends[1]);
    return command;
}

static bool read_more(struct command *command)
{
    size_t length = strlen(command->output);
    return read(command->pipe, command->output + length, sizeof command->output - length - 1) > 0;
}

void command_await_output(struct command *command, const char *text)
{
    while (!strstr(command->output, text) && read_more(command))
        ;
    expect_output(command, text);
}

struct command *command_finish(struct command *command, int exit_status)
{
    while (read_more(command))
        ;
    close(command->pipe);
    int status;
    ck_assert_int_eq(waitpid(command->pid, &status, 0), command->pid);
    status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    ck_assert_msg(status == exit_status, "exit status %d, not %d, after:\n%.*s", status, exit_status, QUOTED_OUTPUT,
                  command->output);
    size_t length = strlen(command->output);
    const char *before_last_line = length ? memrchr(command->output, '\n', length - 1) : NULL;
    command->result = json_loads(before_last_line ? before_last_line + 1 : command->output, 0, NULL);
    return command;
}

const char *start_rtid(void)
{
    static char address[64];
    daemon_command = command_start("build/rtid/rtid --listen 127.0.0.1:0 --log-level error --resume-timeout 0");
    command_await_output(daemon_command, "\n");
    ck_assert_int_eq(sscanf(daemon_command->output, "rtid %*s listening on %63s", address), 1);
    return address;
}

void expect_output(const struct command *command, const char *text)
{
    ck_assert_msg(strstr(command->output, text), "no \"%s\" in:\n%.*s", text, QUOTED_OUTPUT, command->output);
}

void expect_ok(const struct command *command)
{
    ck_assert_msg(json_is_true(json_object_get(command->result, "ok")), "not ok:\n%.*s", QUOTED_OUTPUT,
                  command->output);
}

void expect_error(const struct command *command, const char *text)
{
    ck_assert_msg(json_is_false(json_object_get(command->result, "ok")) &&
                      strstr(json_text(command->result, "error"), text),
                  "no error \"%s\" in the last line of:\n%.*s", text, QUOTED_OUTPUT, command->output);
}

void commands_set_up(void)
{
    /* Orphans then become this process's children. */
    ck_assert_int_eq(prctl(PR_SET_CHILD_SUBREAPER, 1), 0);
}

void commands_tear_down(void)
{
    if (daemon_command) {
        kill(daemon_command->pid, SIGTERM);
        command_finish(daemon_command, 0);
        daemon_command = NULL;
    }
    while (command_count > 0)
        json_decref(commands[--command_count].result);
    ck_assert_msg(waitpid(-1, NULL, WNOHANG) < 0, "a process was left behind");
}
