/* The tank dogfight, the usual workload of studies of data distribution management. */
#include <inttypes.h>
#include <string.h>

#include "scenarios/common/run.h"
#include "scenarios/dogfight/commander.h"
#include "scenarios/dogfight/score.h"

enum { KM = 1000, LONGEST = 100000 * KM, NAME_SIZE = 16 };

/* In bounded mode a subscription must change after the latest timestamp that anyone has sent, and another federate
 * may already have sent one two steps ahead of this one's time. */
enum { USUAL_NOTICE = 1, BOUNDED_NOTICE = 3 };

extern const rtic_fom_module dogfight_fom;

static struct orders orders = {
    .rules = {.federates = 6,
              .tanks = 1000,
              .steps = 100,
              .seed = 1,
              .field = (int64_t)500 * KM,
              .sensor = (int64_t)8 * KM,
              .speed = (int64_t)4 * KM,
              .dimensions = 3},
};
static rtic_setting ddm_timing = {"ddm-timing", "synchronized"};
static const char *const ddm_timings[] = {"synchronized", "bounded", "wall-clock", NULL};

static const struct option_row options[] = {
    {"federates", "N", "processes, red and blue in turn", .whole = &orders.rules.federates, .least = 2,
     .most = MOST_FEDERATES},
    {"tanks", "N", "tanks in all", .whole = &orders.rules.tanks, .least = 2, .most = 1000000},
    {"steps", "N", "time steps", .whole = &orders.rules.steps, .least = 1, .most = 1000000000},
    {"field", "KM", "the side of the square field", .thousandths = &orders.rules.field, .least = 1, .most = LONGEST},
    {"sensor", "KM", "how far a tank sees along each axis", .thousandths = &orders.rules.sensor, .most = LONGEST},
    {"speed", "KM", "how far a tank moves in a step", .thousandths = &orders.rules.speed, .most = LONGEST},
    {"dimensions", "N", "3 for north, east and team; 2 leaves team out, so friends are seen too",
     .whole = &orders.rules.dimensions, .least = 2, .most = 3},
    {"seed", "N", "decides every tank's path", .whole = &orders.rules.seed, .most = INT64_MAX},
    {"ddm-timing", "MODE", "when regions change", .text = &ddm_timing.value, .choices = ddm_timings},
    {"jitter", "MS", "delay each federate by up to this long, four times a step", .whole = &orders.jitter,
     .most = 60000, .may_differ = true},
    {0},
};

static const struct program program = {
    .name = "dogfight",
    .description = "Red tanks against blue, a process for each federate. A tank reports its position at every step,\n"
                   "and rtid delivers that to the federates whose sensors cover it. Every delivery is checked.",
    .options = options,
    .starts_by_hand = true,
};

static void introduce(const struct rules *rules)
{
    printf("%" PRId64 " tanks in %" PRId64 " federates on a %.15g km field, with %s DDM\n", rules->tanks,
           rules->federates, (double)rules->field / KM, ddm_timing.value);
}

static json_t *play(struct federate *self)
{
    if (self->narrates)
        introduce(&orders.rules);
    struct referee referee;
    referee_start(&referee, &orders.rules, self->plan->names, self->index);
    int64_t sent = commander_fight(self, &orders, &referee);
    json_t *part = score_of_federate(&referee, sent);
    referee_free(&referee);
    return score_of_battle(federate_gather(self, part));
}

static void explain_wall_clock(const json_t *score)
{
    if (json_is_true(json_object_get(score, "ok")))
        puts("No report happened to be in range of a sensor that was late to move. A larger battle loses some.");
    else
        puts("This is expected of wall-clock DDM. A report is matched against each sensor as it stands when the\n"
             "report reaches rtid, and a federate that lags has not yet moved its sensors to the report's time. It\n"
             "loses tanks that have just come into range, and hears some that have left. Which ones is a matter of\n"
             "timing, so the digest differs from run to run. --ddm-timing synchronized loses nothing.");
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    const struct rules *rules = &orders.rules;
    if (rules->tanks < rules->federates)
        run_refuse("--tanks must be at least --federates, %" PRId64 ", so that each has a tank", rules->federates);
    if (rules->speed > rules->field)
        run_refuse("--speed must be at most --field, %.15g km", (double)rules->field / KM);
    orders.notice = strcmp(ddm_timing.value, "bounded") == 0 ? BOUNDED_NOTICE : USUAL_NOTICE;

    char texts[MOST_FEDERATES][NAME_SIZE];
    const char *names[MOST_FEDERATES];
    for (size_t i = 0; i < MOST_FEDERATES; i++) {
        snprintf(texts[i], NAME_SIZE, "%s-%zu", team_of(i) == RED ? "red" : "blue", i);
        names[i] = texts[i];
    }
    json_t *score = run_federation(&(struct federation_plan){.fom = &dogfight_fom,
                                                             .settings = &ddm_timing,
                                                             .setting_count = 1,
                                                             .names = names,
                                                             .federate_count = (size_t)rules->federates,
                                                             .play = play});
    score_print(score);
    if (strcmp(ddm_timing.value, "wall-clock") == 0)
        explain_wall_clock(score);
    return run_end(score);
}
