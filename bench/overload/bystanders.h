/* Two federates of this process, in a federation that has no part in the flood. */
#ifndef BENCH_OVERLOAD_BYSTANDERS_H
#define BENCH_OVERLOAD_BYSTANDERS_H

#include "bench/soak/guest.h"

struct bystanders {
    struct guest guests[2];
    rtic_object objects[2];
};

struct bystanders bystanders_start(const char *address);
void bystanders_leave(const struct bystanders *bystanders);

/* The median round trip of one pair over that of the other. They take turns, so that both meet the same machine. */
double bystanders_compare(const struct bystanders *tested, const struct bystanders *control);

#endif
