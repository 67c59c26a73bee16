/* Random calls that the documents allow. Each federate has dice of its own, so in a repeatable run its program does
 * not depend on what the others do in between. */
#ifndef TESTS_MODEL_GENERATOR_H
#define TESTS_MODEL_GENERATOR_H

#include "tests/model/model.h"

struct dice {
    uint64_t state;
};

/* From 0 to sides - 1. */
int roll(struct dice *dice, int sides);

/* What sets one run's programs apart. */
struct style {
    bool repeatable; /* only what docs/time.md promises to repeat exactly */
    bool bounded;    /* no stamp beyond the lookahead */
    bool advised;    /* scope advisories get turned on */
    int lookaheads;  /* they are below this */
    unsigned requests;
};

struct style random_style(struct dice *dice);

/* The set-up calls. */
struct action random_join(struct dice *dice);
struct action random_region(struct dice *dice, int federate, int region);
struct action random_subscription(struct dice *dice, int federate);
struct action random_registration(struct dice *dice, int federate);

/* Returns false if the dice chose something that the federate cannot do now. */
bool random_action(struct dice *dice, const struct style *style, int federate, struct action *action);

#endif
