/* An amount for each priority. Starts zeroed. */
#ifndef RTID_SESSION_TALLY_H
#define RTID_SESSION_TALLY_H

#include <stddef.h>
#include <stdint.h>

enum { PRIORITIES = UINT8_MAX + 1 };

struct tally {
    size_t amounts[PRIORITIES];
    uint8_t highest; /* that has ever had one */
};

static inline void tally_add(struct tally *tally, uint8_t priority, size_t amount)
{
    tally->amounts[priority] += amount;
    if (priority > tally->highest)
        tally->highest = priority;
}

static inline void tally_subtract(struct tally *tally, uint8_t priority, size_t amount)
{
    tally->amounts[priority] -= amount;
}

/* The sum over this priority and the more urgent ones. */
static inline size_t tally_from(const struct tally *tally, uint8_t priority)
{
    size_t sum = 0;
    for (unsigned at = priority; at <= tally->highest; at++)
        sum += tally->amounts[at];
    return sum;
}

#endif
