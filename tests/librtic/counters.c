#include <stdlib.h>

#include "tests/librtic/world.h"

FIXTURE(world_start, world_stop);

TEST(counters_come_by_name_with_the_scheme)
{
    rtic_region region;
    report(share_tank(), "here", NULL);
    OK(rtic_create_region, alice.rti, &x, 1, &region);
    set_range(alice.rti, region, (rtic_range){x, 0, 9}, rtic_no_time());
    rtic_counters *counters;
    OK(rtic_query_counters, alice.rti, &counters);
    ck_assert_str_eq(counters->ddm_scheme, "auto");
    ck_assert_uint_eq(rtic_find_counter(counters, "messages_delivered")->value, 1);
    ck_assert_uint_gt(rtic_find_counter(counters, "ddm_time_ns")->value, 0);
    ck_assert_uint_eq(rtic_find_counter(counters, "own_sends_filtered")->value, 0);
    ck_assert_ptr_null(rtic_find_counter(counters, "sheep"));
    free(counters);
}

TEST(counters_need_a_federation_and_a_place)
{
    rtic_counters *counters;
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_query_counters, bob.rti, NULL);
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    GIVES(RTIC_E_FEDERATE_NOT_EXECUTION_MEMBER, rtic_query_counters, bob.rti, &counters);
    ck_assert_ptr_null(counters);
}
