#include "rtid/time/time_type.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool time_type_named(const char *name, enum time_type *type)
{
    *type = strcmp(name, time_type_name(TIME_INTEGER64)) == 0 ? TIME_INTEGER64 : TIME_FLOAT64;
    return *name == '\0' || strcmp(name, time_type_name(*type)) == 0;
}

const char *time_type_name(enum time_type type)
{
    return type == TIME_FLOAT64 ? "HLAfloat64Time" : "HLAinteger64Time";
}

logical_time time_between(enum time_type type, logical_time earlier, logical_time later)
{
    return type == TIME_FLOAT64 ? as_bits(as_double(later) - as_double(earlier)) : later - earlier;
}

struct time_text time_text(enum time_type type, uint64_t bits)
{
    struct time_text result;
    if (type == TIME_INTEGER64) {
        snprintf(result.text, sizeof result.text, "%" PRId64, (int64_t)bits);
        return result;
    }
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(result.text, sizeof result.text, "%.*g", digits, as_double(bits));
        if (as_bits(strtod(result.text, NULL)) == bits)
            break;
    }
    return result;
}
