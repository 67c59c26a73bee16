#include "bench/micro/trial/trial.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "scenarios/common/children.h"

enum { WARM_UP_TRIPS = 1000, SECONDS_ALLOWED = 180 };

static struct {
    pthread_barrier_t meeting;
    struct score scores[MOST_PLAYERS];
} * shared;

static struct child children[MOST_PLAYERS + 1];
static size_t child_count;

void trial_fail(const char *format, ...)
{
    struct sentence reason;
    SENTENCE_FROM_ARGUMENTS(&reason, format);
    fprintf(stderr, "%s: %s\n", program_invocation_short_name, reason.text);
    _exit(EXIT_FAILURE);
}

/* Returns true in the new process. */
static bool start_child(const char *name)
{
    pid_t pid = child_fork(&children[child_count++], name);
    if (pid < 0)
        trial_fail("cannot start %s: %s", name, strerror(errno));
    return pid == 0;
}

void trial_allow_descriptors(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

void trial_start(const struct trial *trial, void (*play)(const struct trial *trial, int64_t index, struct score *score))
{
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED || !children_begin())
        trial_fail("cannot prepare for the federates: %s", strerror(errno));
    pthread_barrierattr_t between_processes;
    pthread_barrierattr_init(&between_processes);
    pthread_barrierattr_setpshared(&between_processes, PTHREAD_PROCESS_SHARED);
    pthread_barrier_init(&shared->meeting, &between_processes, (unsigned)trial->players);
    for (int64_t index = 0; index < trial->players; index++) {
        if (start_child("a federate")) {
            struct score score = {0}; /* Counting in shared memory would have the players fight over cache lines. */
            play(trial, index, &score);
            shared->scores[index] = score;
            _exit(EXIT_SUCCESS);
        }
    }
}

void trial_start_server(const struct trial *trial, void (*serve)(const struct trial *trial))
{
    if (start_child("the server")) {
        serve(trial);
        _exit(EXIT_SUCCESS);
    }
}

void trial_meet(void)
{
    pthread_barrier_wait(&shared->meeting);
}

void trial_time_round_trips(const struct trial *trial, struct score *score, void (*round_trip)(void *player, int64_t i),
                            void *player)
{
    double *trips = allocate((size_t)trial->count, sizeof *trips);
    for (int64_t i = 0; i < WARM_UP_TRIPS + trial->count; i++) {
        double sent = seconds_now();
        round_trip(player, i);
        if (i >= WARM_UP_TRIPS)
            trips[i - WARM_UP_TRIPS] = seconds_now() - sent;
    }
    trial_meet(); /* Sorting must not hold up the other player's last trip. */
    score->p50 = sort_for_median(trips, (size_t)trial->count);
    score->p99 = trips[trial->count * 99 / 100];
    free(trips);
}

static bool children_succeed(struct sentence *problem)
{
    double deadline = seconds_now() + SECONDS_ALLOWED;
    while (!children_interruption() && seconds_now() < deadline) {
        bool any_runs = false;
        for (struct child *child = children; child < children + child_count; child++) {
            if (child_failed(child)) {
                child_describe_end(child, problem);
                return false;
            }
            any_runs |= child->running;
        }
        if (!any_runs)
            return true;
        children_wait(-1, deadline - seconds_now());
    }
    if (children_interruption())
        sentence_add(problem, "interrupted");
    else
        sentence_add(problem, "not finished after %d seconds", SECONDS_ALLOWED);
    return false;
}

static int64_t expected_deliveries(const struct trial *trial)
{
    switch (trial->workload) {
    case LATENCY:
        return 2 * (WARM_UP_TRIPS + trial->count);
    case TIMESTEP:
        return trial->count * trial->players * (trial->players - 1);
    case RING:
        return trial->count * trial->players;
    default:
        return trial->count * (trial->players - 1);
    }
}

static struct score total_score(const struct trial *trial)
{
    struct score total = shared->scores[0];
    for (const struct score *score = shared->scores + 1; score < shared->scores + trial->players; score++) {
        if (score->start > 0)
            total.start = fmin(total.start, score->start);
        total.end = fmax(total.end, score->end);
        total.received += score->received;
    }
    return total;
}

static void print_figures(const struct trial *trial, const struct score *total)
{
    double seconds = total->end - total->start;
    int64_t done = trial->workload == TIMESTEP || trial->workload == RING ? trial->count : total->received;
    if (trial->workload == LATENCY)
        printf(",\"p50_us\":%.1f,\"p99_us\":%.1f", total->p50 * 1e6, total->p99 * 1e6);
    else
        printf(",\"seconds\":%.3f,\"per_s\":%.1f", seconds, (double)done / seconds);
}

int trial_finish(const struct trial *trial)
{
    struct sentence problem = {0};
    bool ok = children_succeed(&problem);
    children_stop(children, child_count);
    if (!ok)
        fprintf(stderr, "%s: %s\n", program_invocation_short_name, problem.text);
    struct score total = total_score(trial);
    int64_t expected = expected_deliveries(trial);
    ok &= total.received == expected;
    printf("{\"workload\":\"%s\",\"federates\":%" PRId64 ",\"count\":%" PRId64 ",\"bytes\":%" PRId64
           ",\"expected\":%" PRId64 ",\"received\":%" PRId64 ",\"ok\":%s",
           workload_names[trial->workload], trial->federates, trial->count, trial->bytes, expected, total.received,
           ok ? "true" : "false");
    if (ok)
        print_figures(trial, &total);
    puts("}");
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
