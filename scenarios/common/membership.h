/* The life of a federate's process, from connecting to leaving. */
#ifndef SCENARIOS_COMMON_MEMBERSHIP_H
#define SCENARIOS_COMMON_MEMBERSHIP_H

#include "scenarios/common/federate.h"
#include "scenarios/common/options.h"

/* The exit status of a federate that was told to stop, or stopped because another had. */
enum { EXIT_FOLLOWED = 3 };

/* Which part a process plays, and where. */
struct casting {
    const struct federation_plan *plan;
    size_t index;
    const char *address, *federation;
    const struct option_row *options;
    bool by_hand;
    int report; /* a descriptor, for what `play` returns or else for the reason of a failure, as JSON */
};

_Noreturn void membership_play(const struct casting *casting);

#endif
