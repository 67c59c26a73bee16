/* What differs between HLAfloat64Time and HLAinteger64Time. */
#ifndef RTID_TIME_TIME_TYPE_H
#define RTID_TIME_TIME_TYPE_H

#include <stdbool.h>

#include "rtid/base/logical_time.h"

enum time_type { TIME_FLOAT64, TIME_INTEGER64 };

/* The empty name means the default type. */
bool time_type_named(const char *name, enum time_type *type);
const char *time_type_name(enum time_type type);

logical_time time_final(enum time_type type);

/* Reads a time or an interval. Refuses what is negative, infinite or not a number. */
bool time_from_bits(enum time_type type, uint64_t bits, logical_time *time);

/* NEVER if the sum is past the final time. */
logical_time time_add(enum time_type type, logical_time time, logical_time interval);
/* `earlier` must not be after `later`. */
logical_time time_between(enum time_type type, logical_time earlier, logical_time later);

struct time_text {
    char text[32];
};

/* The shortest decimal that reads back as the same value. Any bits will do, valid or not. */
struct time_text time_text(enum time_type type, uint64_t bits);

#endif
