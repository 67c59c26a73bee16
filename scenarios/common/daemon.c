#include "scenarios/common/daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SECONDS_TO_START = 30, MOST_ARGUMENTS = 16 };

static _Noreturn void become_rtid(const char *const *flags, int output)
{
    setsid(); /* Out of reach of Ctrl-C, so that the federates can still resign. */
    dup2(output, STDOUT_FILENO);
    const char *arguments[MOST_ARGUMENTS] = {"rtid", "--listen", "127.0.0.1:0", "--log-level", "warning"};
    for (size_t i = 0; flags && *flags && i < MOST_ARGUMENTS - 1; i++)
        if (!arguments[i])
            arguments[i] = *flags++;
    child_execute("rtid", arguments);
}

static bool read_first_line(int input, struct sentence *line)
{
    double deadline = seconds_now() + SECONDS_TO_START;
    size_t length = 0;
    while (!strchr(line->text, '\n')) {
        if (children_interruption() || seconds_now() > deadline)
            return false;
        if (!children_wait(input, deadline - seconds_now()))
            continue;
        ssize_t size = read(input, line->text + length, sizeof line->text - length - 1);
        if (size <= 0)
            return false;
        length += (size_t)size;
    }
    return true;
}

/* rtid writes all its lines at once. */
static uint16_t http_port_in(const char *lines)
{
    static const char announcement[] = "serving HTTP on 127.0.0.1:";
    const char *found = strstr(lines, announcement);
    return found ? (uint16_t)strtoul(found + strlen(announcement), NULL, 10) : 0;
}

bool daemon_start(struct daemon *daemon, struct sentence *problem)
{
    int output[2];
    if (pipe2(output, O_CLOEXEC) != 0 || child_fork(&daemon->process, "rtid") < 0) {
        sentence_add(problem, "cannot start rtid: %s", strerror(errno));
        return false;
    }
    if (daemon->process.pid == 0)
        become_rtid(daemon->flags, output[1]);
    close(output[1]);
    daemon->output = output[0];

    struct sentence line = {0};
    if (read_first_line(output[0], &line) && sscanf(line.text, "rtid %*s listening on %63s", daemon->address) == 1) {
        daemon->http_port = http_port_in(line.text);
        return true;
    }
    sentence_add(problem, "rtid did not start; --rtid HOST:PORT uses one that is running");
    return false;
}
