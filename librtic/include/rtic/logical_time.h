/* Logical times and intervals, exact in both of the standard's types. */
#ifndef RTIC_LOGICAL_TIME_H
#define RTIC_LOGICAL_TIME_H

#include <rtic/types.h>

RTIC_BEGIN_DECLARATIONS

typedef enum rtic_time_type {
    RTIC_NO_TIME = 0,
    RTIC_FLOAT64_TIME = 1,   /* HLAfloat64Time */
    RTIC_INTEGER64_TIME = 2, /* HLAinteger64Time */
} rtic_time_type;

/* A zeroed one is no time. A service takes either type, and converts it to the federation's if that is exact; else it
 * fails with RTIC_E_INVALID_LOGICAL_TIME, as it does for a negative, infinite or NaN value. The times that librtic
 * gives out have the federation's type. */
typedef struct rtic_time {
    rtic_time_type type;
    union {
        double float64;
        int64_t integer64;
    };
} rtic_time;

static inline rtic_time rtic_float_time(double value)
{
    rtic_time made = {RTIC_FLOAT64_TIME, {value}};
    return made;
}

static inline rtic_time rtic_integer_time(int64_t value)
{
    rtic_time made = {RTIC_INTEGER64_TIME, {0}};
    made.integer64 = value;
    return made;
}

static inline rtic_time rtic_no_time(void)
{
    rtic_time made = {RTIC_NO_TIME, {0}};
    return made;
}

/* The nearest double; 0 for no time. */
RTIC_API double rtic_time_as_float(rtic_time time);

/* Drops any fraction, and saturates; 0 for no time. */
RTIC_API int64_t rtic_time_as_integer(rtic_time time);

/* Negative, zero or positive as `a` is before, at or after `b`, exactly, whatever their types. No time, and NaN, come
 * before every time. */
RTIC_API int rtic_time_compare(rtic_time a, rtic_time b);

/* Saturates at the final time. The sum is an integer time if both are, and no time if either is. */
RTIC_API rtic_time rtic_time_add(rtic_time time, rtic_time interval);

RTIC_END_DECLARATIONS

#endif
