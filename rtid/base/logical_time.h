/* Logical times, and bounds on them.
 *
 * Both standard types are held as the 64 bits that travel on the wire. Neither may be negative, and non-negative
 * doubles are ordered as their bits are, so times of either type compare as plain integers. */
#ifndef RTID_BASE_LOGICAL_TIME_H
#define RTID_BASE_LOGICAL_TIME_H

#include <stdint.h>

typedef uint64_t logical_time;

/* Later than any time. */
#define NEVER UINT64_MAX

/* A time and a flag, in one integer so that ties are settled by ordinary comparison: a closed bound admits its
 * own time, and an open bound only what is later. */
typedef uint64_t time_bound;

#define UNBOUNDED UINT64_MAX

static inline time_bound closed_at(logical_time time)
{
    return time * 2;
}

static inline time_bound open_at(logical_time time)
{
    return time * 2 + 1;
}

static inline logical_time bound_time(time_bound bound)
{
    return bound / 2;
}

static inline uint64_t earlier_of(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t later_of(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

#endif
