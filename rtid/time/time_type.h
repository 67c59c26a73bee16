/* What differs between HLAfloat64Time and HLAinteger64Time. */
#ifndef RTID_TIME_TIME_TYPE_H
#define RTID_TIME_TIME_TYPE_H

#include <float.h>
#include <stdbool.h>
#include <string.h>

#include "rtid/base/logical_time.h"

enum time_type { TIME_FLOAT64, TIME_INTEGER64 };

/* The empty name means the default type. */
bool time_type_named(const char *name, enum time_type *type);
const char *time_type_name(enum time_type type);

static inline double as_double(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint64_t as_bits(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline logical_time time_final(enum time_type type)
{
    return type == TIME_FLOAT64 ? as_bits(DBL_MAX) : INT64_MAX;
}

/* Reads a time or an interval. Refuses what is negative, infinite or not a number. */
static inline bool time_from_bits(enum time_type type, uint64_t bits, logical_time *time)
{
    *time = type == TIME_FLOAT64 && bits == as_bits(-0.0) ? 0 : bits;
    return *time <= time_final(type);
}

/* NEVER if the sum is past the final time. */
static inline logical_time time_add(enum time_type type, logical_time time, logical_time interval)
{
    /* A float at the final time would absorb a small interval instead of overflowing. */
    if (time == time_final(type) && interval != 0)
        return NEVER;
    logical_time sum = type == TIME_FLOAT64 ? as_bits(as_double(time) + as_double(interval)) : time + interval;
    return sum <= time_final(type) ? sum : NEVER;
}

/* `earlier` must not be after `later`. */
logical_time time_between(enum time_type type, logical_time earlier, logical_time later);

struct time_text {
    char text[32];
};

/* The shortest decimal that reads back as the same value. Any bits will do, valid or not. */
struct time_text time_text(enum time_type type, uint64_t bits);

#endif
