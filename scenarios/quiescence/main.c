/* Three ways to keep receivers right over a lossy network, after Srinivasan's "Efficient Data Consistency in
 * HLA/DIS++". */
#include <inttypes.h>

#include "scenarios/common/run.h"
#include "scenarios/quiescence/trial.h"

static struct trial trial;

static const struct option_row options[] = {
    {"entities", "N", "In all", .whole = &trial.entities, .least = 1, .most = 1000000},
    {"at-rest", "PERCENT", "Of the entities, those that never move", .whole = &trial.at_rest, .most = 100},
    {"loss", "PERCENT", "Of the datagrams on each of the two hops", .whole = &trial.impairment.loss, .most = 100},
    {"duplication", "PERCENT", "Of the others, those that come again 30 ms later",
     .whole = &trial.impairment.duplication, .most = 100},
    {"reordering", "PERCENT", "Of the same, those that are held for 30 ms", .whole = &trial.impairment.reordering,
     .most = 100},
    {"timeout", "MS", "Until an entity settles, and between two heartbeats", .whole = &trial.timeout, .least = 20,
     .most = 10000},
    {"transit", "MS", "What the target allows beyond the time-out", .whole = &trial.transit, .most = 10000},
    {"seed", "N", "Of the entities' paths and the relay's choices", .whole = &trial.seed, .most = INT32_MAX},
    {0},
};

static const struct program program = {
    .name = "quiescence",
    .description = "Dead-reckoned entities, mostly at rest, seen through a relay that drops, duplicates and reorders\n"
                   "datagrams. Compares heartbeats, reliable updates, and settling at the first time-out.",
    .options = options,
};

int main(int argc, char **argv)
{
    (void)argc;
    trial = usual_trial;
    run_begin(&program, argv);
    printf("%" PRId64 " entities, of which %" PRId64 "%% never move, and a time-out of %" PRId64 " ms.\n"
           "The relay does not impair TCP, so the reliable mode pays nothing here for the loss.\n\n",
           trial.entities, trial.at_rest, trial.timeout);
    struct sentence loss = {0};
    sentence_add(&loss, "%" PRId64 "%%", trial.impairment.loss);
    trial_print_heading("loss");
    json_t *rows = json_array();
    for (trial.mode = HEARTBEATS; trial.mode < MODES; trial.mode++) {
        json_t *row = trial_run(&trial);
        trial_print_row(loss.text, row);
        json_array_append_new(rows, row);
    }
    puts("\nat rest     bytes in one time-out, once nothing moves\n"
         "wrong ms    how long a receiver held a wrong state of an entity that moved, on average\n"
         "slowest ms  from an entity's coming to rest until a receiver had that state, at worst\n"
         "late        such states that took longer than the time-out and the transit\n"
         "wrong       those that had not come by the end\n");
    json_t *targets = trial_judge_targets(rows);
    bool ok = trial_check(rows);
    return run_end(json_pack("{sb so so}", "ok", ok, "modes", rows, "targets", targets));
}
