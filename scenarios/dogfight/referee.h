/* Judges one federate's deliveries. It knows nothing of regions: it replays every tank's path from the seed, and
 * compares each tank with each of the federate's own. */
#ifndef SCENARIOS_DOGFIGHT_REFEREE_H
#define SCENARIOS_DOGFIGHT_REFEREE_H

#include "scenarios/common/basics.h"
#include "scenarios/dogfight/battle.h"

enum fault { FAULT_MISSING, FAULT_EXTRA, FAULT_REPEATED, FAULT_MISORDERED, FAULT_WRONG_VALUE, FAULT_KINDS };

extern const char *const fault_names[FAULT_KINDS];

/* A report, as it was delivered. */
struct delivery {
    int64_t time;
    const char *sender; /* must outlast the step */
    int32_t tank;       /* -1 if the report could not be read */
    int32_t north, east;
};

struct referee {
    int64_t expected, delivered, faults[FAULT_KINDS];
    struct sentence first_faults[FAULT_KINDS];
    uint64_t digest; /* of the deliveries in order */

    size_t federate;
    const char *const *names;
    struct army everyone, own;
    struct standing {
        bool due, arrived;
    } * standings; /* of each tank's report in this step */
    struct delivery previous;

    bool holding; /* deliveries until the step's end, as it does in receive order */
    struct held {
        struct delivery delivery;
        size_t arrival;
    } * held;
    size_t held_count, held_room;
};

/* `names` are those of all the federates. */
void referee_start(struct referee *referee, const struct rules *rules, const char *const *names, size_t federate);
void referee_free(struct referee *referee);

/* What is delivered between these two must be the reports of the next time, from 1. */
void referee_begin_step(struct referee *referee);
void referee_judge(struct referee *referee, const struct delivery *delivery);
void referee_end_step(struct referee *referee);

/* Of a step that has begun, and of which nothing has been judged. Restoring is for a referee that has just started. */
json_t *referee_save(const struct referee *referee);
void referee_restore(struct referee *referee, const json_t *saved);

#endif
