/* With lanes, an actor gets a few deliveries, and the rest wait in rtid until it acknowledges those. */
#ifndef TESTS_CAUSAL_SUPPORT_H
#define TESTS_CAUSAL_SUPPORT_H

#include "tests/support/transcript.h"

/* Before the first join. */
void configure(const char *key, const char *value);

void acknowledge(struct actor *actor);
/* Acknowledges until nothing more comes. */
void catch_up(struct actor *actor);

const struct causal_order *engine(void);

#endif
