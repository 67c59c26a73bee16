#include "scenarios/dogfight/fight.h"

#include <inttypes.h>
#include <string.h>

#include "scenarios/common/run.h"
#include "scenarios/common/schemes.h"
#include "scenarios/dogfight/score.h"

enum { NAME_SIZE = 16, MOST_SETTINGS = 4, USUAL_MAP_CELLS = 64 };

extern const rtic_fom_module dogfight_fom;

static const struct orders *current; /* for the federates' processes to inherit */

struct orders usual_orders(void)
{
    return (struct orders){
        .rules = {.federates = 6,
                  .tanks = 1000,
                  .steps = 100,
                  .seed = 1,
                  .field = (int64_t)500 * KM,
                  .sensor = (int64_t)8 * KM,
                  .speed = (int64_t)4 * KM,
                  .dimensions = 3},
        .ddm_timing = "synchronized",
        .coverage_threshold = -1,
    };
}

/* The federates' own notes to each other, before and after the battle, are left out of its traffic. */
static json_t *fight_and_count(struct federate *self, struct referee *referee, int64_t *sent, json_t **saved)
{
    static const char *const traffic[] = {"messages_sent", "bytes_sent", "messages_delivered", "bytes_delivered"};
    federate_synchronize(self, "mustered");
    json_t *before = federate_counters(self);
    *sent = commander_fight(self, current, referee, saved);
    json_t *counters = federate_counters(self);
    federate_synchronize(self, "counted");
    for (size_t i = 0; i < COUNT_OF(traffic); i++)
        json_object_set_new(counters, traffic[i],
                            json_integer(json_count(counters, traffic[i]) - json_count(before, traffic[i])));
    json_decref(before);
    return counters;
}

static json_t *play(struct federate *self)
{
    const struct rules *rules = &current->rules;
    if (self->narrates && !current->quiet && !current->saved)
        printf("%" PRId64 " tanks in %" PRId64 " federates on a %.15g km field, with %s DDM%s\n", rules->tanks,
               rules->federates, (double)rules->field / KM, current->ddm_timing,
               rules->receive_order ? ", in receive order" : "");
    struct referee referee;
    referee_start(&referee, rules, self->plan->names, self->index);
    int64_t sent;
    json_t *saved = NULL, *counters = fight_and_count(self, &referee, &sent, &saved);
    json_t *part = score_of_federate(&referee, sent);
    json_object_set_new(part, "counters", counters);
    referee_free(&referee);
    if (!saved)
        return score_of_battle(federate_gather(self, part));
    json_decref(part);
    return federate_gather(self, saved);
}

json_t *fight(const struct orders *orders)
{
    current = orders;
    char texts[MOST_FEDERATES][NAME_SIZE];
    const char *names[MOST_FEDERATES];
    for (size_t i = 0; i < MOST_FEDERATES; i++) {
        snprintf(texts[i], NAME_SIZE, "%s-%zu", team_of(i) == RED ? "red" : "blue", i);
        names[i] = texts[i];
    }
    struct sentence cells = {0}, threshold = {0};
    sentence_add(&cells, "%" PRId64, orders->grid_cells);
    sentence_add(&threshold, "%" PRId64, orders->coverage_threshold);
    rtic_setting settings[MOST_SETTINGS] = {{"ddm-timing", orders->ddm_timing}};
    size_t count = 1;
    if (orders->ddm)
        settings[count++] = (rtic_setting){"ddm", orders->ddm};
    if (orders->grid_cells > 0)
        settings[count++] = (rtic_setting){"grid-cells", cells.text};
    if (orders->coverage_threshold >= 0)
        settings[count++] = (rtic_setting){"coverage-threshold", threshold.text};
    struct sentence grid = {0};
    int64_t side = orders->grid_cells > 0 ? orders->grid_cells : USUAL_MAP_CELLS;
    sentence_add(&grid, "grid, east, north, %" PRId64 ", %" PRId64, side, side);
    const rtic_group_map_file map = {"the map of --grid-cells", {grid.text, strlen(grid.text)}};
    bool has_map = orders->ddm && strcmp(orders->ddm, "groups") == 0;
    return run_federation(&(struct federation_plan){.fom = &dogfight_fom,
                                                    .settings = settings,
                                                    .setting_count = count,
                                                    .names = names,
                                                    .federate_count = (size_t)orders->rules.federates,
                                                    .play = play,
                                                    .proxy = orders->proxy,
                                                    .name = orders->save_at > 0 ? "dogfight" : NULL,
                                                    .group_map = has_map ? &map : NULL});
}
