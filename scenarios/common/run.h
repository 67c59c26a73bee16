/* The frame of every scenario and benchmark: its command line, its rtid, its federates' processes and its result.
 *
 *     run_begin(&program, argv);
 *     return run_end(run_federation(&plan));
 */
#ifndef SCENARIOS_COMMON_RUN_H
#define SCENARIOS_COMMON_RUN_H

#include <sys/types.h>

#include "scenarios/common/federate.h"
#include "scenarios/common/options.h"

struct program {
    const char *name;
    const char *description;          /* for --help */
    const struct option_row *options; /* or NULL */
    bool starts_by_hand;              /* offers --federate and --federation */
};

/* Reads the command line. Exits after --help or a bad option. */
void run_begin(const struct program *program, char *const *argv);

/* More flags for the run's own rtid, ending with NULL. They are read when it starts. Refuses --rtid. */
void run_set_rtid_flags(const char *const *flags);

/* The address given with --rtid, or else that of the run's own rtid, which the first call starts. */
const char *run_rtid_address(void);

/* Where that serves HTTP, if its flags say so. */
uint16_t run_rtid_http_port(void);

/* The process of the run's own rtid, which this starts if need be; 0 with --rtid. */
pid_t run_rtid_pid(void);

/* Stops the run's own rtid, so that the next federation gets a fresh one. Does nothing with --rtid. */
void run_stop_rtid(void);

/* Ends the run's own rtid as a crash would. The next federation gets a fresh one. */
void run_kill_rtid(void);

/* Plays each federate in a process of its own; with --federate, that one only. Returns what the first of them
 * returned. If any fails, so does the run. */
json_t *run_federation(const struct federation_plan *plan);

/* Starts another program of the project, as child_execute() does. `name` is for messages. */
void run_start_command(const char *name, const char *folder, const char *const *arguments);

/* Waits for all that were started. If any fails, so does the run. */
void run_await_commands(void);

/* Stops rtid and, with --json, prints `result`, an object with "ok", which it frees. Returns the exit status. */
int run_end(json_t *result);

/* Both stop everything, give the reason and exit: with status 1, or 2 for options that make no sense. */
PRINTF_LIKE(1) _Noreturn void run_fail(const char *format, ...);
PRINTF_LIKE(1) _Noreturn void run_refuse(const char *format, ...);
/* Likewise after SIGINT or SIGTERM, with the status that a shell gives for it. */
void run_stop_if_interrupted(void);

#endif
