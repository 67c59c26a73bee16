#include "scenarios/common/run.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scenarios/common/daemon.h"
#include "scenarios/common/membership.h"

enum { EXIT_USAGE = 2, EXIT_SIGNAL_BASE = 128, EVERY_FEDERATE = -1, IDLE_SECONDS = 3600 };

static struct {
    const struct program *program;
    const char *address, *federation;
    int64_t federate;
    bool json, help;

    struct daemon rtid;
    struct child children[MOST_FEDERATES];
    int reports[MOST_FEDERATES]; /* each federate's file in memory, for its result or its complaint */
    size_t child_count;
} run = {.federate = EVERY_FEDERATE};

static const struct option_row no_options[] = {{0}};

static const struct option_row by_hand_options[] = {
    {"federate", "N", "play only this federate, counting from 0; start the others by hand", .whole = &run.federate,
     .most = MOST_FEDERATES - 1},
    {"federation", "NAME", "the federation's name: by default the scenario's with --federate, else a unique one",
     .text = &run.federation},
    {0},
};

static const struct option_row common_options[] = {
    {"rtid", "HOST:PORT", "use this running rtid instead of starting one", .text = &run.address},
    {"json", NULL, "make the last line of output one JSON object", .flag = &run.json},
    {"help", NULL, "show this text", .flag = &run.help},
    {0},
};

static const struct option_row *own_options(void)
{
    return run.program->options ? run.program->options : no_options;
}

static void print_result(json_t *result)
{
    if (run.json) {
        json_dumpf(result, stdout, JSON_REAL_PRECISION(12));
        putchar('\n');
    }
    json_decref(result);
}

static _Noreturn void give_up(int status, const char *reason)
{
    children_stop(run.children, run.child_count);
    children_stop_all();
    fprintf(stderr, "%s: %s\n", run.program->name, reason);
    print_result(json_pack("{sb ss so}", "ok", false, "name", run.program->name, "error", json_from_text(reason)));
    exit(status);
}

void run_stop_if_interrupted(void)
{
    if (children_interruption())
        give_up(EXIT_SIGNAL_BASE + children_interruption(), "interrupted");
}

/* An interruption cuts waits short, which is then no failure of theirs. */
void run_fail(const char *format, ...)
{
    run_stop_if_interrupted();
    struct sentence reason;
    SENTENCE_FROM_ARGUMENTS(&reason, format);
    give_up(EXIT_FAILURE, reason.text);
}

void run_refuse(const char *format, ...)
{
    struct sentence reason;
    SENTENCE_FROM_ARGUMENTS(&reason, format);
    give_up(EXIT_USAGE, reason.text);
}

void run_begin(const struct program *program, char *const *argv)
{
    run.program = program;
    setvbuf(stdout, NULL, _IOLBF, 0); /* Several processes take turns to write. */
    /* These two count even after a bad option. */
    for (char *const *argument = argv + 1; *argument; argument++) {
        run.json |= strcmp(*argument, "--json") == 0;
        run.help |= strcmp(*argument, "--help") == 0 || strcmp(*argument, "-h") == 0;
    }
    const struct option_row *tables[] = {own_options(), program->starts_by_hand ? by_hand_options : no_options,
                                         common_options, NULL};
    if (run.help) {
        printf("Usage: %s [OPTION...]\n\n%s\n\n", program->name, program->description);
        for (size_t i = 0; tables[i]; i++)
            options_print_help(tables[i]);
        print_result(json_pack("{sb ss}", "ok", true, "name", program->name));
        exit(EXIT_SUCCESS);
    }
    struct sentence problem = {0};
    if (!options_parse(tables, argv + 1, &problem))
        run_refuse("%s", problem.text);
    if (run.federate != EVERY_FEDERATE && !run.address)
        run_refuse("--federate needs --rtid HOST:PORT, the daemon where the federates meet");
    if (!children_begin())
        run_fail("cannot watch for signals: %s", strerror(errno));
}

void run_set_rtid_flags(const char *const *flags)
{
    if (run.address)
        run_refuse("--rtid cannot be used here: this needs an rtid of its own");
    run.rtid.flags = flags;
}

const char *run_rtid_address(void)
{
    struct sentence problem = {0};
    if (run.address)
        return run.address;
    if (!daemon_start(&run.rtid, &problem))
        run_fail("%s", problem.text);
    run.address = run.rtid.address;
    return run.address;
}

uint16_t run_rtid_http_port(void)
{
    run_rtid_address();
    return run.rtid.http_port;
}

pid_t run_rtid_pid(void)
{
    run_rtid_address();
    return run.rtid.process.pid;
}

void run_stop_rtid(void)
{
    if (run.address != run.rtid.address)
        return;
    children_stop(&run.rtid.process, 1);
    if (child_failed(&run.rtid.process)) {
        struct sentence reason = {0};
        child_describe_end(&run.rtid.process, &reason);
        run_fail("%s", reason.text);
    }
    close(run.rtid.output);
    run.address = NULL;
}

void run_kill_rtid(void)
{
    kill(run_rtid_pid(), SIGKILL);
    children_stop(&run.rtid.process, 1);
    close(run.rtid.output);
    run.address = NULL;
}

/* Returns true in the new process. */
static bool start_child(const char *name)
{
    int report = memfd_create("report", MFD_CLOEXEC);
    pid_t pid = report < 0 ? -1 : child_fork(&run.children[run.child_count], name);
    if (pid < 0)
        run_fail("cannot start %s: %s", name, strerror(errno));
    run.reports[run.child_count++] = report;
    return pid == 0;
}

static json_t *read_report(size_t child)
{
    lseek(run.reports[child], 0, SEEK_SET);
    return json_loadfd(run.reports[child], JSON_DECODE_ANY, NULL);
}

static bool only_followed(const struct child *child)
{
    if (WIFSIGNALED(child->status))
        return WTERMSIG(child->status) == SIGTERM;
    return WEXITSTATUS(child->status) == EXIT_FOLLOWED;
}

/* Names the failure that began it, and not one of those that followed from it. */
static _Noreturn void fail_with_cause(size_t culprit)
{
    struct sentence reason = {0};
    children_stop(run.children, run.child_count);
    children_stop(&run.rtid.process, 1);
    if (child_failed(&run.rtid.process)) {
        child_describe_end(&run.rtid.process, &reason);
        run_fail("%s", reason.text);
    }
    for (size_t i = 0; i < run.child_count && only_followed(&run.children[culprit]); i++)
        if (child_failed(&run.children[i]) && !only_followed(&run.children[i]))
            culprit = i;
    json_t *complaint = read_report(culprit);
    if (json_is_string(complaint))
        sentence_add(&reason, "%s: %s", run.children[culprit].name, json_string_value(complaint));
    else
        child_describe_end(&run.children[culprit], &reason);
    json_decref(complaint);
    run_fail("%s", reason.text);
}

static bool any_child_runs(void)
{
    bool any = false;
    for (size_t i = 0; i < run.child_count; i++) {
        if (child_failed(&run.children[i]))
            fail_with_cause(i);
        any |= run.children[i].running;
    }
    return any;
}

/* Returns the first child's report. */
static json_t *wait_for_children(void)
{
    while (any_child_runs()) {
        children_wait(-1, IDLE_SECONDS);
        run_stop_if_interrupted();
    }
    json_t *report = read_report(0);
    while (run.child_count > 0)
        close(run.reports[--run.child_count]);
    return report;
}

static void name_federation(struct sentence *name)
{
    uint64_t unique;
    if (run.federation || run.federate != EVERY_FEDERATE)
        sentence_add(name, "%s", run.federation ? run.federation : run.program->name);
    else if (getrandom(&unique, sizeof unique, 0) == sizeof unique)
        sentence_add(name, "%s-%016" PRIx64, run.program->name, unique);
    else
        run_fail("cannot make up a name for the federation: %s", strerror(errno));
}

json_t *run_federation(const struct federation_plan *plan)
{
    bool by_hand = run.federate != EVERY_FEDERATE;
    if (run.federate >= (int64_t)plan->federate_count)
        run_refuse("--federate must be from 0 to %zu, as there are %zu federates", plan->federate_count - 1,
                   plan->federate_count);
    struct sentence federation = {0};
    if (plan->name)
        sentence_add(&federation, "%s", plan->name);
    else
        name_federation(&federation);
    struct casting casting = {.plan = plan,
                              .address = plan->proxy ? plan->proxy : run_rtid_address(),
                              .federation = federation.text,
                              .options = own_options(),
                              .by_hand = by_hand};
    for (size_t i = 0; i < plan->federate_count; i++) {
        if ((!by_hand || (int64_t)i == run.federate) && start_child(plan->names[i])) {
            casting.index = i;
            casting.report = run.reports[run.child_count - 1];
            membership_play(&casting);
        }
    }
    return wait_for_children();
}

void run_start_command(const char *name, const char *folder, const char *const *arguments)
{
    if (start_child(name))
        child_execute(folder, arguments);
}

void run_await_commands(void)
{
    json_decref(wait_for_children());
}

int run_end(json_t *result)
{
    run_stop_rtid();
    bool ok = json_is_true(json_object_get(result, "ok"));
    json_t *whole =
        json_pack("{sb ss so}", "ok", ok, "name", run.program->name, "options", options_as_json(own_options(), false));
    json_object_update(whole, result);
    json_decref(result);
    print_result(whole);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
