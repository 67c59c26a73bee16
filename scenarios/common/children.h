/* The processes of a run. None outlives this one, however it ends. */
#ifndef SCENARIOS_COMMON_CHILDREN_H
#define SCENARIOS_COMMON_CHILDREN_H

#include <stdbool.h>
#include <sys/types.h>

#include "scenarios/common/basics.h"

struct child {
    const char *name;
    pid_t pid;
    bool running;
    int status; /* as from waitpid(), once it has ended */
};

/* From here on, SIGINT and SIGTERM only set children_interruption(). */
bool children_begin(void);

/* The signal that has asked this process to stop, or 0. */
int children_interruption(void);

/* Sleeps until a child ends, a signal comes, `descriptor` (unless -1) is readable or `seconds` have passed.
 * Returns whether the descriptor is readable. */
bool children_wait(int descriptor, double seconds);

/* As fork(). The new process ignores Ctrl-C, so that this one can stop its children in order. */
pid_t child_fork(struct child *child, const char *name);

/* Reaps it if it has just ended. */
bool child_is_running(struct child *child);

/* Whether it has ended, and not with status 0. */
bool child_failed(struct child *child);

/* Such as "rtid was killed by signal 9 (Killed)". */
void child_describe_end(const struct child *child, struct sentence *sentence);

/* Sends SIGTERM to those that still run, kills any that take too long, and reaps them all. */
void children_stop(struct child *children, size_t count);
/* The same for every child of this process, one by one. */
void children_stop_all(void);

/* Replaces this process with the program `arguments[0]`, run in its `folder` of the build directory. If this program
 * has been copied out of there, the other is looked for on the PATH. */
_Noreturn void child_execute(const char *folder, const char *const *arguments);

#endif
