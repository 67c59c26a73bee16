#include "bench/micro/driver/measure.h"

#include <inttypes.h>
#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "scenarios/common/run.h"
#include "scenarios/common/usage.h"

/* A pilot run must last a part of the real one to be believed. A p99 needs enough round trips. */
enum { PILOT_FRACTION = 5, MOST_GROWTH = 30, LEAST_COUNT = 3, LEAST_ROUND_TRIPS = 1000, MOST_FOR_PEER = 100000000 };

static struct sentence number_text(int64_t number)
{
    struct sentence text = {0};
    sentence_add(&text, "%" PRId64, number);
    return text;
}

/* Returns the JSON that the command prints. */
static json_t *run_for_json(const char *name, const char *folder, const char *const *arguments)
{
    int output = memfd_create("trial", MFD_CLOEXEC), own_output = dup(STDOUT_FILENO);
    if (output < 0 || own_output < 0)
        run_fail("cannot keep the output of %s", name);
    dup2(output, STDOUT_FILENO);
    run_start_command(name, folder, arguments);
    dup2(own_output, STDOUT_FILENO);
    close(own_output);
    run_await_commands();
    lseek(output, 0, SEEK_SET);
    json_t *line = json_loadfd(output, 0, NULL);
    close(output);
    return line;
}

static void run_trial(const struct row *row, enum contender contender, const struct peer *peer, double *figures)
{
    const char *workload = workload_names[row->shape->workload];
    const char *unbatched = row->shape->unbatched ? "--unbatched" : NULL;
    const char *rtid = row->rtid.process.pid ? row->rtid.address : run_rtid_address();
    struct sentence name = describe_series(row, contender), federates = number_text(row->shape->federates),
                    count = number_text(row->series[contender].count), bytes = number_text(row->bytes);
    const char *const commands[CONTENDERS][9] = {
        [RTID] = {"microbench", workload, rtid, federates.text, count.text, "--bytes", bytes.text, unbatched},
        [FLOOR] = {"floor", workload, federates.text, count.text, "--bytes", bytes.text, unbatched},
        [PEER] = {peer->program.text, workload, peer->address.text, PEER_FOM, federates.text, count.text, bytes.text},
    };
    json_t *line = run_for_json(name.text, contender == RTID ? "bench" : MICRO_FOLDER, commands[contender]);
    bool verified = json_is_true(json_object_get(line, "ok"));
    for (enum figure figure = 0; figure < FIGURES; figure++)
        figures[figure] = json_number_value(json_object_get(line, figure_names[figure]));
    json_decref(line);
    if (!verified)
        run_fail("%s did not report that its messages were right", name.text);
}

/* How much of its COUNT a trial has done in a second. */
static double pace(const struct shape *shape, const double *figures)
{
    if (shape->workload == LATENCY)
        return 1e6 / figures[P50];
    return shape->workload == FANOUT ? figures[RATE] / (shape->federates - 1) : figures[RATE];
}

static void calibrate(struct row *row, enum contender contender, const struct peer *peer, double seconds)
{
    bool is_latency = row->shape->workload == LATENCY;
    int64_t *count = &row->series[contender].count, least = is_latency ? LEAST_ROUND_TRIPS : LEAST_COUNT;
    *count = least;
    for (bool believed = false; !believed;) {
        double figures[FIGURES], pilot = (double)*count;
        run_trial(row, contender, peer, figures);
        double wanted = fmin(seconds * pace(row->shape, figures), MOST_FOR_PEER);
        believed = is_latency || wanted <= pilot * PILOT_FRACTION;
        *count = (int64_t)fmax(believed ? wanted : fmin(wanted / 2, pilot * MOST_GROWTH), (double)least);
    }
}

static void take_sample(struct row *row, enum contender contender, const struct peer *peer)
{
    struct series *series = &row->series[contender];
    double figures[FIGURES];
    run_trial(row, contender, peer, figures);
    for (enum figure figure = 0; figure < FIGURES; figure++)
        series->samples[figure][series->rounds] = figures[figure];
    series->rounds++;
}

static void prepare_row(struct row *row, const struct peer *peer, double seconds)
{
    struct sentence problem = {0};
    bool rtid_was_given = run_rtid_pid() == 0;
    if (!rtid_was_given && !daemon_start(&row->rtid, &problem))
        run_fail("%s", problem.text);
    for (enum contender contender = 0; contender < CONTENDERS; contender++)
        if (row->series[contender].takes_part)
            calibrate(row, contender, peer, seconds);
}

static void finish_row(struct row *row)
{
    if (row->rtid.process.pid == 0)
        return;
    row->peak_mib = usage_peak_mib(row->rtid.process.pid);
    children_stop(&row->rtid.process, 1);
    if (child_failed(&row->rtid.process)) {
        struct sentence reason = {0};
        child_describe_end(&row->rtid.process, &reason);
        run_fail("%s", reason.text);
    }
}

void measure_rows(struct results *results, const struct peer *peer, int64_t rounds, double seconds)
{
    struct row *end = results->rows + results->row_count;
    puts("Warming up.");
    for (struct row *row = results->rows; row < end; row++)
        prepare_row(row, peer, seconds);
    for (int64_t round = 0; round < rounds; round++) {
        printf("Round %" PRId64 " of %" PRId64 ".\n", round + 1, rounds);
        for (struct row *row = results->rows; row < end; row++) {
            for (int64_t turn = 0; turn < CONTENDERS; turn++) {
                enum contender contender = (enum contender)((round + turn) % CONTENDERS); /* None is always first. */
                if (row->series[contender].takes_part)
                    take_sample(row, contender, peer);
            }
        }
    }
    for (struct row *row = results->rows; row < end; row++)
        finish_row(row);
}
