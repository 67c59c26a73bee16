#include "tests/support/daemon.h"

#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <check.h>

enum { MOST_ARGUMENTS = 32, LINE_SIZE = 512, COULD_NOT_RUN = 127 };

static void become_rtid(const char *const *flags, int output)
{
    const char *arguments[MOST_ARGUMENTS] = {RTID_PATH, "--log-level", "error", "--resume-timeout", "0"};
    size_t count = 5;
    bool has_address = false;
    for (; flags && *flags && count < MOST_ARGUMENTS - 3; flags++) {
        has_address |= strcmp(*flags, "--listen") == 0;
        arguments[count++] = *flags;
    }
    if (!has_address) {
        arguments[count++] = "--listen";
        arguments[count] = "127.0.0.1:0";
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(output, STDOUT_FILENO);
    execv(RTID_PATH, (char *const *)arguments);
    perror(RTID_PATH);
    _exit(COULD_NOT_RUN);
}

static void read_address(int output, const char *after, char *address)
{
    char line[LINE_SIZE] = "";
    for (size_t i = 0; i < sizeof line - 1 && read(output, &line[i], 1) == 1 && line[i] != '\n'; i++)
        continue;
    const char *found = strstr(line, after);
    ck_assert_msg(found && sscanf(found + strlen(after), "%63s", address) == 1, "rtid said \"%s\"", line);
}

struct daemon daemon_start(const char *const *flags)
{
    int ends[2];
    ck_assert_int_eq(pipe2(ends, O_CLOEXEC), 0);
    struct daemon daemon = {.pid = fork(), .output = ends[0]};
    if (daemon.pid == 0)
        become_rtid(flags, ends[1]);
    ck_assert_int_gt(daemon.pid, 0);
    close(ends[1]);

    read_address(daemon.output, "listening on ", daemon.address);
    for (; flags && *flags; flags++)
        if (strcmp(*flags, "--tls-listen") == 0)
            read_address(daemon.output, "serving TLS on ", daemon.tls_address);
        else if (strcmp(*flags, "--http") == 0)
            read_address(daemon.output, "serving HTTP on ", daemon.http_address);
    return daemon;
}

static int end_with(struct daemon *daemon, int signal_number)
{
    int status = 0;
    if (daemon->pid == 0)
        return status;
    ck_assert_int_eq(kill(daemon->pid, signal_number), 0);
    ck_assert_int_eq(waitpid(daemon->pid, &status, 0), daemon->pid);
    close(daemon->output);
    daemon->pid = 0;
    return status;
}

void daemon_stop(struct daemon *daemon)
{
    int status = end_with(daemon, SIGTERM);
    ck_assert_msg(status == 0, "rtid ended with wait status 0x%x", (unsigned)status);
}

void daemon_kill(struct daemon *daemon)
{
    end_with(daemon, SIGKILL);
}
