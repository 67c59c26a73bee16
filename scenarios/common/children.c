#include "scenarios/common/children.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SECONDS_TO_STOP = 5, EXIT_CANNOT_EXECUTE = 127 };

static sigset_t watched_signals;
static int signal_descriptor = -1;
static int interruption;

static struct {
    pid_t *pids;
    size_t count, room;
} forked;

bool children_begin(void)
{
    signal(SIGCHLD, SIG_DFL); /* If it were inherited as ignored, exit statuses would be lost. */
    sigemptyset(&watched_signals);
    sigaddset(&watched_signals, SIGINT);
    sigaddset(&watched_signals, SIGTERM);
    sigaddset(&watched_signals, SIGCHLD);
    sigprocmask(SIG_BLOCK, &watched_signals, NULL);
    signal_descriptor = signalfd(-1, &watched_signals, SFD_CLOEXEC | SFD_NONBLOCK);
    return signal_descriptor >= 0;
}

int children_interruption(void)
{
    return interruption;
}

bool children_wait(int descriptor, double seconds)
{
    struct pollfd watched[] = {{.fd = descriptor, .events = POLLIN}, {.fd = signal_descriptor, .events = POLLIN}};
    poll(watched, COUNT_OF(watched), seconds > 0 ? (int)(seconds * 1000) + 1 : 0);
    struct signalfd_siginfo caught;
    while (read(signal_descriptor, &caught, sizeof caught) == sizeof caught)
        if (caught.ssi_signo != SIGCHLD)
            interruption = (int)caught.ssi_signo;
    return watched[0].revents != 0;
}

pid_t child_fork(struct child *child, const char *name)
{
    pid_t parent = getpid();
    fflush(NULL);
    pid_t pid = fork();
    *child = (struct child){.name = name, .pid = pid, .running = pid > 0};
    if (pid > 0) {
        forked.pids = make_room(forked.pids, forked.count, &forked.room, sizeof pid);
        forked.pids[forked.count++] = pid;
    }
    if (pid != 0)
        return pid;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    close(signal_descriptor);
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &watched_signals, NULL);
    return 0;
}

bool child_is_running(struct child *child)
{
    if (child->running && waitpid(child->pid, &child->status, WNOHANG) != 0)
        child->running = false;
    return child->running;
}

bool child_failed(struct child *child)
{
    return !child_is_running(child) && child->status != 0;
}

void child_describe_end(const struct child *child, struct sentence *sentence)
{
    if (WIFSIGNALED(child->status))
        sentence_add(sentence, "%s was killed by signal %d (%s)", child->name, WTERMSIG(child->status),
                     strsignal(WTERMSIG(child->status)));
    else
        sentence_add(sentence, "%s exited with status %d", child->name, WEXITSTATUS(child->status));
}

void children_stop(struct child *children, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (child_is_running(&children[i]))
            kill(children[i].pid, SIGTERM);
    double deadline = seconds_now() + SECONDS_TO_STOP;
    for (struct child *child = children; child < children + count; child++) {
        while (child_is_running(child) && seconds_now() < deadline)
            children_wait(-1, deadline - seconds_now());
        if (child->running) {
            kill(child->pid, SIGKILL);
            waitpid(child->pid, &child->status, 0);
            child->running = false;
        }
    }
}

/* waitpid() fails for those that have been reaped, so they count as ended. */
void children_stop_all(void)
{
    for (size_t i = 0; i < forked.count; i++)
        children_stop(&(struct child){.pid = forked.pids[i], .running = true}, 1);
}

void child_execute(const char *folder, const char *const *arguments)
{
    /* Every scenario and benchmark is built two folders down. */
    char self[PATH_MAX] = {0};
    char *slash = readlink("/proc/self/exe", self, sizeof self - 1) > 0 ? strrchr(self, '/') : NULL;
    char *path;
    if (slash && asprintf(&path, "%.*s/../../%s", (int)(slash - self), self, folder) > 0 && chdir(path) == 0)
        execv(arguments[0], (char *const *)arguments);
    execvp(arguments[0], (char *const *)arguments);
    fprintf(stderr, "cannot run %s, from the build directory or the PATH: %s\n", arguments[0], strerror(errno));
    _exit(EXIT_CANNOT_EXECUTE);
}
