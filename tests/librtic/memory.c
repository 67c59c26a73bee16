/* librtic's allocations are routed here by the linker, to be counted and failed. */
#include <stdatomic.h>
#include <stdlib.h>

#include "tests/librtic/world.h"

static atomic_long allocations;
static long failing; /* the number of the one that fails; 0 for none */

#define WRAP(type, name, parameters, arguments)                         \
    type real_##name parameters __asm__("__real_" #name);               \
    type counted_##name parameters __asm__("__wrap_" #name);            \
    type counted_##name parameters                                      \
    {                                                                   \
        return ++allocations == failing ? NULL : real_##name arguments; \
    }

WRAP(void *, malloc, (size_t size), (size))
WRAP(void *, calloc, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, (void *old, size_t size), (old, size))
WRAP(char *, strdup, (const char *text), (text))

FIXTURE(world_start, world_stop);

static rtic_status live_briefly(rtic_connection *rti)
{
    char *name = NULL;
    rtic_status status = rtic_connect(rti, rtid.address, NULL);
    if (status == RTIC_OK)
        status = rtic_join(rti, "World", NULL, &(rtic_join_options){.modules = WORLD_FOM, .module_count = 1});
    if (status == RTIC_OK)
        status = rtic_subscribe_interaction_class(rti, fire, NULL);
    if (status == RTIC_OK)
        status = rtic_get_dimension_name(rti, x, &name);
    free(name);
    if (status == RTIC_OK)
        shoot("a", NULL);
    if (status == RTIC_OK)
        status = rtic_time_advance_request(rti, rtic_float_time(1));
    while (status == RTIC_OK && rtic_callback_count(rti) < 2)
        status = rtic_tick(rti, RTIC_FOREVER);
    return status;
}

TEST(any_allocation_may_fail)
{
    declare_interests();
    for (long turn = 1;; turn++) {
        allocations = 0;
        failing = turn;
        rtic_connection *rti = rtic_new();
        rtic_status status = live_briefly(rti);
        failing = 0;
        bool failed = allocations >= turn;
        ck_assert_int_eq(status != RTIC_OK, failed);
        ck_assert_msg(!failed || strcasestr(rtic_error_text(rti), "memory"), "%s", rtic_error_text(rti));
        rtic_free(rti);
        if (!failed) {
            ck_assert_int_gt(turn, 5);
            break;
        }
    }
}

TEST(steady_traffic_allocates_nothing)
{
    rtic_object object = share_tank();
    OK(rtic_set_callbacks, bob.rti, NULL, NULL);
    for (int step = 1; step <= 200; step++) {
        if (step == 10)
            allocations = 0;
        report(object, "a", AT(step));
        OK(rtic_time_advance_request, bob.rti, rtic_integer_time(step));
        settle();
    }
    ck_assert_int_eq(allocations, 0); /* first, because an assertion allocates */
    ck_assert_uint_eq(rtic_callback_count(bob.rti), 401);
}
