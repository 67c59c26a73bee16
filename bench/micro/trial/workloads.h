/* The workloads, as a federate plays them on librtic. */
#ifndef BENCH_MICRO_TRIAL_WORKLOADS_H
#define BENCH_MICRO_TRIAL_WORKLOADS_H

#include "bench/micro/trial/ledger.h"
#include "bench/micro/trial/trial.h"

struct player {
    const struct trial *trial;
    int64_t index;
    struct score *score;
    rtic_connection *rti;
    struct ledger ledger;

    rtic_interaction_class interaction_class;
    rtic_parameter parameter;
    rtic_object object;
    rtic_attribute attribute;
    rtic_region send_region; /* of interactions, or none */
};

/* Fails the trial with librtic's explanation unless `status` is RTIC_OK. */
static inline void require(rtic_connection *rti, rtic_status status)
{
    if (status != RTIC_OK)
        trial_fail("%s", rtic_error_text(rti));
}

/* The player has joined, and its ledger is open. */
void play_workload(struct player *self);

#endif
