#include "librtic/logical_time.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The least double that is too large for an int64_t. */
#define INTEGER_LIMIT 0x1p63
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static bool has_value(rtic_time time)
{
    return time.type == RTIC_INTEGER64_TIME || (time.type == RTIC_FLOAT64_TIME && !isnan(time.float64));
}

double rtic_time_as_float(rtic_time time)
{
    if (time.type == RTIC_INTEGER64_TIME)
        return (double)time.integer64;
    return time.type == RTIC_FLOAT64_TIME ? time.float64 : 0;
}

int64_t rtic_time_as_integer(rtic_time time)
{
    if (!has_value(time))
        return 0;
    if (time.type == RTIC_INTEGER64_TIME)
        return time.integer64;
    if (time.float64 >= INTEGER_LIMIT)
        return INT64_MAX;
    return time.float64 <= -INTEGER_LIMIT ? INT64_MIN : (int64_t)time.float64;
}

int rtic_time_compare(rtic_time a, rtic_time b)
{
    if (!has_value(a) || !has_value(b))
        return has_value(a) - has_value(b);
    if (a.type == RTIC_INTEGER64_TIME && b.type == RTIC_INTEGER64_TIME)
        return COMPARE(a.integer64, b.integer64);
    double rounded = rtic_time_as_float(a);
    if (a.type == b.type || rounded != rtic_time_as_float(b))
        return COMPARE(rounded, rtic_time_as_float(b));
    /* The integer only rounds to the float, which is therefore whole. */
    if (rounded == INTEGER_LIMIT)
        return a.type == RTIC_FLOAT64_TIME ? 1 : -1;
    return COMPARE(rtic_time_as_integer(a), rtic_time_as_integer(b));
}

rtic_time rtic_time_add(rtic_time time, rtic_time interval)
{
    if (time.type == RTIC_NO_TIME || interval.type == RTIC_NO_TIME)
        return rtic_no_time();
    if (time.type == RTIC_INTEGER64_TIME && interval.type == RTIC_INTEGER64_TIME) {
        int64_t sum;
        if (__builtin_add_overflow(time.integer64, interval.integer64, &sum))
            sum = interval.integer64 > 0 ? INT64_MAX : INT64_MIN;
        return rtic_integer_time(sum);
    }
    double sum = rtic_time_as_float(time) + rtic_time_as_float(interval);
    return rtic_float_time(sum > DBL_MAX ? DBL_MAX : sum);
}

const char *format_time(char text[static TIME_TEXT_SIZE], rtic_time time)
{
    if (time.type == RTIC_INTEGER64_TIME) {
        snprintf(text, TIME_TEXT_SIZE, "%" PRId64, time.integer64);
        return text;
    }
    snprintf(text, TIME_TEXT_SIZE, "%.*g", DBL_DIG, time.float64);
    if (strtod(text, NULL) != time.float64)
        snprintf(text, TIME_TEXT_SIZE, "%.*g", DBL_DECIMAL_DIG, time.float64);
    return text;
}

rtic_time call_time(struct call *call, rtic_time time, rtic_status refusal)
{
    double value = rtic_time_as_float(time);
    if (time.type != RTIC_FLOAT64_TIME && time.type != RTIC_INTEGER64_TIME)
        call_fail(call, refusal, "no time was given; make one with rtic_float_time() or rtic_integer_time()");
    else if (!(value >= 0 && value <= DBL_MAX))
        call_fail(call, refusal, "%s is negative, infinite or not a number", TIME_TEXT(time));
    if (!call_ok(call))
        return rtic_no_time();

    bool integer = call->connection->member.time.type == RTIC_INTEGER64_TIME;
    /* Adding zero turns -0.0, which has its sign bit set, into 0.0. */
    rtic_time converted = integer ? rtic_integer_time(rtic_time_as_integer(time)) : rtic_float_time(value + 0.0);
    if (converted.type != time.type && rtic_time_compare(converted, time) != 0)
        call_fail(call, refusal, "%s has no exact value in this federation's %s", TIME_TEXT(time),
                  integer ? INTEGER_TIME_NAME : FLOAT_TIME_NAME);
    return converted;
}

rtic_time call_future_time(struct call *call, rtic_time time)
{
    rtic_time converted = call_time(call, time, RTIC_E_INVALID_LOGICAL_TIME);
    if (!call_ok(call))
        return converted;
    const struct membership *member = &call->connection->member;
    rtic_time reached = member->advance_call != 0 ? member->requested_time : member->time;
    if (rtic_time_compare(converted, reached) <= 0)
        call_fail(call, RTIC_E_INVALID_LOGICAL_TIME, "%s is not after %s, which the federate has reached or asked for",
                  TIME_TEXT(converted), TIME_TEXT(reached));
    return converted;
}
