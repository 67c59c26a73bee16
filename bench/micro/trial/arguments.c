/* The command line of a trial. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "bench/micro/trial/trial.h"
#include "scenarios/common/options.h"

enum { EXIT_USAGE = 2, MOST_WITH_IDLE = 100000 };

static const char workloads_help[] =
    "  latency      two federates play ping-pong COUNT times, and any others stay idle; round trip p50 and p99\n"
    "  throughput   one sends COUNT receive-order updates to the other; updates/s\n"
    "  fanout       one sends COUNT updates to all the others; deliveries/s\n"
    "  timestamped  as throughput, but in timestamp order, in regions and with time advancing; updates/s\n"
    "  timestep     COUNT time steps, in which each sends an interaction to all the others; steps/s\n"
    "  ring         COUNT time steps, in which each sends an interaction to one neighbour, by region; steps/s\n";

static _Noreturn void refuse(const char *problem)
{
    fprintf(stderr, "%s: %s\n", program_invocation_short_name, problem);
    exit(EXIT_USAGE);
}

static int64_t read_number(const char *name, const char *text, long long least, long long most)
{
    char *end;
    long long number = strtoll(text, &end, 10);
    if (*end == '\0' && number >= least && number <= most)
        return number;
    struct sentence problem = {0};
    sentence_add(&problem, "%s must be a whole number from %lld to %lld, not \"%s\"", name, least, most, text);
    refuse(problem.text);
}

static enum workload read_workload(const char *name)
{
    for (enum workload workload = 0; workload < WORKLOADS; workload++)
        if (strcmp(name, workload_names[workload]) == 0)
            return workload;
    struct sentence problem = {0};
    sentence_add(&problem, "there is no workload \"%s\"; --help lists them", name);
    refuse(problem.text);
}

/* Returns the arguments that follow. */
static char *const *read_positions(struct trial *trial, bool takes_address, char *const *arguments)
{
    trial->workload = read_workload(*arguments++);
    if (takes_address)
        trial->address = *arguments++;
    bool has_idle = trial->workload == LATENCY;
    trial->federates = read_number("FEDERATES", *arguments++, 2, has_idle ? MOST_WITH_IDLE : MOST_PLAYERS);
    trial->players = has_idle ? 2 : trial->federates;
    trial->count = read_number("COUNT", *arguments++, 1, MOST_COUNT);
    if (trial->federates != 2 && (trial->workload == THROUGHPUT || trial->workload == TIMESTAMPED))
        refuse("this workload takes 2 federates");
    return arguments;
}

struct trial trial_from_arguments(const char *description, bool takes_address, char *const *argv)
{
    struct trial trial = {.bytes = 64};
    const struct option_row options[] = {
        {"unbatched", NULL, "send each message with a write of its own", .flag = &trial.unbatched},
        {"bytes", "N", "the size of each value", .whole = &trial.bytes, .least = LEAST_BYTES, .most = MOST_BYTES},
        {0},
    };
    struct sentence usage = {0}, problem = {0};
    sentence_add(&usage, "Usage: %s WORKLOAD %sFEDERATES COUNT [OPTION...]", program_invocation_short_name,
                 takes_address ? "HOST:PORT " : "");
    int given = 0;
    for (; argv[given + 1]; given++) {
        if (strcmp(argv[given + 1], "--help") == 0 || strcmp(argv[given + 1], "-h") == 0) {
            printf("%s\n\n%s\n\n%s\n", usage.text, description, workloads_help);
            options_print_help(options);
            exit(EXIT_SUCCESS);
        }
    }
    if (given < (takes_address ? 4 : 3)) {
        sentence_add(&problem, "too few arguments\n%s", usage.text);
        refuse(problem.text);
    }
    char *const *rest = read_positions(&trial, takes_address, argv + 1);
    if (!options_parse((const struct option_row *[]){options, NULL}, rest, &problem))
        refuse(problem.text);
    return trial;
}
