/* Looking into the causal order of the world's federation. */
#ifndef TESTS_CAUSAL_SUPPORT_H
#define TESTS_CAUSAL_SUPPORT_H

#include "rtid/federation/causality.h"
#include "tests/support/transcript.h"

static inline const struct causal_order *engine(void)
{
    return &world_federation()->causality->engine;
}

#endif
