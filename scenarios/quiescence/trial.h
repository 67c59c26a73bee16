/* One federation: an owner of many entities and two receivers, whose datagrams go through a lossy relay.
 *
 * Some entities move for a spell and come to rest. After a time-out and the transit, all is watched for one time-out
 * more. */
#ifndef SCENARIOS_QUIESCENCE_TRIAL_H
#define SCENARIOS_QUIESCENCE_TRIAL_H

#include "scenarios/quiescence/relay.h"

enum mode { HEARTBEATS, RELIABLE, SETTLING, MODES };

extern const char *const mode_names[MODES];

struct trial {
    enum mode mode;
    int64_t entities;
    int64_t at_rest; /* the percentage that never move */
    int64_t timeout; /* in milliseconds; also the period of the heartbeats */
    int64_t transit; /* in milliseconds: what the target allows beyond the time-out */
    int64_t seed;
    struct impairment impairment;
};

extern const struct trial usual_trial;

/* Returns a new object of strings and integers, which docs/best-effort.md explains. */
json_t *trial_run(const struct trial *trial);

/* A table of those. */
void trial_print_heading(const char *first_column);
void trial_print_row(const char *label, const json_t *row);

/* Prints and returns whether no value was overwritten by an older one and, except with heartbeats, all ended exact. */
bool trial_check(const json_t *rows);

/* Prints the verdict on each target, over those of `rows` in the settling mode. Returns a new object of the same. */
json_t *trial_judge_targets(const json_t *rows);

#endif
