/* Times and statuses, which need no connection. */
#include <float.h>
#include <math.h>

#include "proto/catalog.h"
#include "tests/librtic/checks.h"

TEST(times_of_different_types_compare_exactly)
{
    const rtic_time rising[] = {
        rtic_no_time(),
        rtic_integer_time(0),
        rtic_float_time(0.5),
        rtic_integer_time(1),
        rtic_float_time(0x1p53),
        rtic_integer_time((INT64_C(1) << 53) + 1),
        rtic_integer_time(INT64_MAX - 1),
        rtic_integer_time(INT64_MAX),
        rtic_float_time(0x1p63),
        rtic_float_time(DBL_MAX),
    };
    const int count = sizeof rising / sizeof *rising;
    for (int a = 0; a < count; a++)
        for (int b = 0; b < count; b++)
            ck_assert_int_eq(rtic_time_compare(rising[a], rising[b]), (a > b) - (a < b));
    ck_assert_int_eq(rtic_time_compare(rtic_integer_time(3), rtic_float_time(3)), 0);
    ck_assert_int_lt(rtic_time_compare(rtic_float_time(NAN), rtic_float_time(0)), 0);
}

TEST(sums_and_conversions_saturate)
{
    rtic_time odd = rtic_time_add(rtic_integer_time(INT64_C(1) << 60), rtic_integer_time(1));
    ck_assert_int_eq(rtic_time_as_integer(odd), (INT64_C(1) << 60) + 1);
    ck_assert_int_eq(rtic_time_as_integer(rtic_time_add(odd, rtic_integer_time(INT64_MAX))), INT64_MAX);
    ck_assert_double_eq(rtic_time_as_float(rtic_time_add(rtic_float_time(DBL_MAX), rtic_float_time(DBL_MAX))), DBL_MAX);
    ck_assert_double_eq(rtic_time_as_float(rtic_time_add(rtic_integer_time(1), rtic_float_time(0.5))), 1.5);
    ck_assert_int_eq(rtic_time_add(odd, rtic_no_time()).type, RTIC_NO_TIME);
    ck_assert_int_eq(rtic_time_as_integer(rtic_float_time(1e300)), INT64_MAX);
    ck_assert_int_eq(rtic_time_as_integer(rtic_float_time(2.9)), 2);
}

TEST(every_exception_has_a_status_of_its_name)
{
    bool named[EXCEPTION_END] = {false};
    for (int status = RTIC_OK; status <= RTIC_E_NOT_SCHEDULABLE; status++) {
        if (status < RTIC_E_ALREADY_CONNECTED && status != RTIC_E_INVALID_ARGUMENT && status != RTIC_E_LIMIT_EXCEEDED)
            continue;
        enum exception exception = exception_named(rtic_status_name(status));
        ck_assert_str_eq(rtic_status_name(status), exception_name(exception));
        named[exception] = true;
    }
    for (int exception = NO_EXCEPTION + 1; exception < EXCEPTION_END; exception++)
        ck_assert(named[exception]);
    ck_assert_str_eq(rtic_status_name((rtic_status)50), "Unknown");
    ck_assert_str_eq(rtic_status_name((rtic_status)-1), "Unknown");
    ck_assert_str_eq(rtic_version(), PROJECT_VERSION);
}

TEST(a_connection_that_could_not_be_made_reports_so)
{
    GIVES(RTIC_E_OUT_OF_MEMORY, rtic_connect, NULL, NULL, NULL);
    GIVES(RTIC_E_OUT_OF_MEMORY, rtic_join, NULL, "f", "a", NULL);
    GIVES(RTIC_E_OUT_OF_MEMORY, rtic_tick, NULL, 0);
    GIVES(RTIC_E_OUT_OF_MEMORY, rtic_time_advance_request, NULL, rtic_float_time(1));
    GIVES(RTIC_E_OUT_OF_MEMORY, rtic_delete_object, NULL, (rtic_object){1},
          &(rtic_send_options){.time = rtic_float_time(1)});
    GIVES(RTIC_E_OUT_OF_MEMORY, rtic_set_switch, NULL, RTIC_SWITCH_AUTO_PROVIDE, true);
    ERROR_MENTIONS(NULL, "out of memory");
    rtic_free(NULL);
}
