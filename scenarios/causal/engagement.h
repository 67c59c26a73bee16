/* The numbered interactions of the paper "A Middleware Approach to Causal Order Delivery in Distributed Simulations",
 * for the causal scenario and the ordering benchmark. */
#ifndef SCENARIOS_CAUSAL_ENGAGEMENT_H
#define SCENARIOS_CAUSAL_ENGAGEMENT_H

#include "scenarios/common/federate.h"

extern const rtic_fom_module engagement_fom;

enum role { AIRCRAFT, TANK, OBSERVER };
enum event { REPORT, FIRE, HIT, EVENT_KINDS };
enum ordering { RECEIVE, CAUSAL, TIMESTAMP };

extern const char *const ordering_names[TIMESTAMP + 1];

struct engagement {
    struct federate *self;
    enum ordering ordering;
    rtic_interaction_class classes[EVENT_KINDS];
    rtic_parameter numbers[EVENT_KINDS];
    int32_t sent[EVENT_KINDS], received[EVENT_KINDS];
    int32_t latest[MOST_FEDERATES][EVENT_KINDS]; /* by sender */
    int32_t out_of_turn;                         /* received, but not next of their kind from their sender */
    int32_t early_hits;                          /* received ahead of their fire, by one who did not fire it */
    void (*on_event)(const struct engagement *engagement, enum event event); /* or NULL */
};

/* A plan without `play`. With `urgent_hits`, Hit has a priority, so rtid uses its lanes. */
struct federation_plan engagement_plan(enum ordering ordering, bool urgent_hits, size_t federate_count);

/* Publishes, subscribes and sets up time, and returns when all have. `engagement` has `self` and `ordering`. */
void engagement_begin(struct engagement *engagement);
void engagement_end(struct engagement *engagement);

/* In timestamp order, for one past the federate's time. */
void engagement_send(struct engagement *engagement, enum event event);

#endif
