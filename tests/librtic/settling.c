/* Consistency without heartbeats. The attributes here are reliable, so that every transcript is exact. A time-out is
 * either waited for, or so long that it never comes. */
#include <math.h>
#include <poll.h>

#include "tests/librtic/world.h"

#define SOON 0.001
#define NEVER 1e6

FIXTURE(NULL, world_stop);

static rtic_object start_with(double timeout)
{
    world_start();
    OK(rtic_enable_settling, alice.rti, tank, NULL, 0, timeout);
    return share_tank();
}

/* No callback comes, so only a timer can end these ticks. */
static void await_timers(void)
{
    while (rtic_sleep_limit(alice.rti) < NEVER / 2)
        OK(rtic_tick, alice.rti, RTIC_FOREVER);
}

static void report_both(rtic_object object, const rtic_send_options *options)
{
    rtic_attribute_value values[] = {{position, BYTES("p")}, {fuel, BYTES("f")}};
    OK(rtic_update_attribute_values, alice.rti, object, values, 2, options);
}

TEST(the_last_value_goes_out_once_more_and_then_no_timer_runs)
{
    rtic_object object = start_with(SOON);
    ck_assert(rtic_sleep_limit(alice.rti) == RTIC_FOREVER);
    for (int spell = 1; spell <= 2; spell++) {
        report(object, "a", NULL);
        report(object, "longer", &(rtic_send_options){.tag = BYTES("t")});
        uint64_t call = rtic_last_call_id(alice.rti);
        await_timers();
        ck_assert_uint_eq(rtic_last_call_id(alice.rti), call);
        ck_assert(rtic_sleep_limit(alice.rti) == RTIC_FOREVER);
        HEARD(bob, "reflect 1 %u=a;reflect 1 %u=longer #t;reflect 1 %u=longer #t;", position.id, position.id,
              position.id);
        ck_assert_uint_eq(read_counter(alice.rti, "own_settling_updates"), spell);
    }
}

TEST(an_event_loop_is_told_how_long_to_sleep_and_an_update_restarts_the_timer)
{
    rtic_object object = start_with(NEVER);
    report(object, "a", NULL);
    ck_assert(rtic_sleep_limit(alice.rti) > NEVER / 2 && rtic_sleep_limit(alice.rti) <= NEVER);
    HEARD(bob, "reflect 1 %u=a;", position.id);
    OK(rtic_enable_settling, alice.rti, tank, NULL, 0, SOON);
    report(object, "b", NULL);
    for (double limit; (limit = rtic_sleep_limit(alice.rti)) != RTIC_FOREVER;) {
        poll(&(struct pollfd){rtic_fd(alice.rti), POLLIN, 0}, 1, (int)(limit * 1000) + 1);
        OK(rtic_tick, alice.rti, 0);
    }
    HEARD(bob, "reflect 1 %u=b;reflect 1 %u=b;", position.id, position.id);
}

TEST(values_settle_together_unless_an_attribute_has_its_own_time_out)
{
    rtic_object object = start_with(SOON);
    OK(rtic_subscribe_attributes, bob.rti, tank, &fuel, 1, NULL);
    report_both(object, NULL);
    await_timers();
    HEARD(bob, "reflect 1 %u=p %u=f;reflect 1 %u=p %u=f;", position.id, fuel.id, position.id, fuel.id);
    OK(rtic_enable_settling, alice.rti, tank, &position, 1, NEVER);
    report_both(object, NULL);
    await_timers();
    HEARD(bob, "reflect 1 %u=p %u=f;reflect 1 %u=f;", position.id, fuel.id, fuel.id);
    OK(rtic_disable_settling, alice.rti, tank);
    report_both(object, NULL);
    ck_assert(rtic_sleep_limit(alice.rti) == RTIC_FOREVER);
}

TEST(an_earlier_object_settles_too_and_a_late_subscriber_gets_its_state)
{
    world_start();
    rtic_object object = share_tank();
    OK(rtic_enable_settling, alice.rti, tank, &fuel, 1, SOON);
    report_both(object, NULL);
    await_timers();
    HEARD(bob, "reflect 1 %u=p;", position.id);
    OK(rtic_subscribe_attributes, bob.rti, tank, &fuel, 1, NULL);
    HEARD(bob, "reflect 1 %u=f;", fuel.id);
    HEARD_NOTHING(alice);
    ck_assert_uint_eq(read_counter(alice.rti, "messages_sent"), 2);
}

TEST(in_threaded_mode_the_timers_need_no_tick)
{
    rtic_object object = start_with(SOON);
    OK(rtic_start_threads, alice.rti, NULL);
    for (int spell = 0; spell < 3; spell++) {
        uint64_t heard = rtic_callback_count(bob.rti);
        report(object, "a", NULL);
        while (rtic_callback_count(bob.rti) < heard + 2)
            OK(rtic_tick, bob.rti, RTIC_FOREVER);
    }
    ck_assert_uint_eq(read_counter(alice.rti, "own_settling_updates"), 3);
}

TEST(an_update_with_a_timestamp_settles_at_once_and_outdates_the_value_that_waits)
{
    rtic_object object = start_with(NEVER);
    report(object, "a", NULL);
    report(object, "b", AT(3));
    ck_assert(rtic_sleep_limit(alice.rti) == RTIC_FOREVER);
    HEARD(bob, "reflect 1 %u=a;reflect 1 %u=b @3.0;", position.id, position.id);
    OK(rtic_local_delete_object, bob.rti, object);
    HEARD(bob, "discover 1 as %u;reflect 1 %u=b @3.0;", tank.id, position.id);
}

TEST_LOOP(values_settle_early_if_the_object_outlasts_the_right_to_update_it, 5)
{
    rtic_object object = start_with(NEVER);
    report(object, "a", NULL);
    HEARD(bob, "reflect 1 %u=a;", position.id);
    if (_i == 0)
        OK(rtic_resign, alice.rti, RTIC_RESIGN_UNCONDITIONALLY_DIVEST_ATTRIBUTES);
    else if (_i == 1)
        OK(rtic_unpublish_attributes, alice.rti, tank, &position, 1);
    else if (_i == 2)
        OK(rtic_unpublish_object_class, alice.rti, tank);
    else
        OK(rtic_delete_object, alice.rti, object, _i == 3 ? AT(3) : NULL);
    ck_assert(rtic_sleep_limit(alice.rti) == RTIC_FOREVER);
    if (_i == 4)
        HEARD(bob, "remove 1;");
    else
        HEARD(bob, "reflect 1 %u=a;%s", position.id, _i == 3 ? "remove 1 @3.0;" : "");
    HEARD_NOTHING(alice);
}

TEST(each_of_many_objects_settles_once_unless_it_is_deleted)
{
    enum { COUNT = 300 };
    rtic_object objects[COUNT] = {start_with(SOON)};
    for (int i = 1; i < COUNT; i++)
        OK(rtic_register_object, alice.rti, tank, NULL, &objects[i]);
    for (int i = 0; i < 2 * COUNT; i++)
        report(objects[i % COUNT], "a", NULL);
    for (int i = 0; i < COUNT; i += 3)
        OK(rtic_delete_object, alice.rti, objects[i], NULL);
    await_timers();
    HEARD_NOTHING(alice);
    ck_assert_uint_eq(read_counter(alice.rti, "own_settling_updates"), COUNT - COUNT / 3);
}

TEST(a_settling_update_is_never_filtered_at_the_sender)
{
    world_start_with(&(rtic_create_options){.settings = &(rtic_setting){"ddm", "agent"}, .setting_count = 1});
    rtic_region region;
    rtic_object object;
    OK(rtic_publish_attributes, alice.rti, tank, &position, 1);
    OK(rtic_enable_settling, alice.rti, tank, NULL, 0, SOON);
    OK(rtic_create_region, alice.rti, &x, 1, &region);
    set_range(alice.rti, region, (rtic_range){x, 0, 9}, rtic_no_time());
    OK(rtic_register_object_with_regions, alice.rti, tank, NULL, &(rtic_attribute_regions){&position, 1, &region, 1}, 1,
       &object);
    settle();
    report(object, "a", NULL);
    await_timers();
    ck_assert_uint_eq(read_counter(alice.rti, "own_sends_filtered"), 1);
    OK(rtic_subscribe_attributes, bob.rti, tank, &position, 1, NULL);
    HEARD(bob, "discover 1 as %u;reflect 1 %u=a;", tank.id, position.id);
}

TEST(a_lost_owner_is_noticed_through_its_connection)
{
    rtic_object object = start_with(SOON);
    OK(rtic_set_automatic_resign_directive, alice.rti, RTIC_RESIGN_DELETE_OBJECTS);
    report(object, "a", NULL);
    await_timers();
    HEARD(bob, "reflect 1 %u=a;reflect 1 %u=a;", position.id, position.id);
    rtic_free(alice.rti);
    alice.rti = NULL;
    while (bob.heard.text[0] == '\0')
        OK(rtic_tick, bob.rti, RTIC_FOREVER);
    HEARD(bob, "remove 1;");
}

TEST(bad_arguments_are_refused_and_the_rules_end_with_the_join)
{
    world_start();
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_enable_settling, alice.rti, tank, NULL, 0, 0);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_enable_settling, alice.rti, tank, NULL, 0, NAN);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_enable_settling, alice.rti, tank, NULL, 1, 1);
    GIVES(RTIC_E_INVALID_OBJECT_CLASS_HANDLE, rtic_enable_settling, alice.rti, (rtic_object_class){99}, NULL, 0, 1);
    GIVES(RTIC_E_INVALID_ATTRIBUTE_HANDLE, rtic_enable_settling, alice.rti, tank, &(rtic_attribute){99}, 1, 1);
    OK(rtic_enable_settling, alice.rti, tank, NULL, 0, NEVER);
    GIVES(RTIC_E_OBJECT_INSTANCE_NOT_KNOWN, rtic_update_attribute_values, alice.rti, (rtic_object){99}, NULL, 0, NULL);
    OK(rtic_resign, alice.rti, RTIC_RESIGN_NO_ACTION);
    GIVES(RTIC_E_FEDERATE_NOT_EXECUTION_MEMBER, rtic_enable_settling, alice.rti, tank, NULL, 0, 1);
    OK(rtic_join, alice.rti, "World", "alice", NULL);
    report(share_tank(), "a", NULL);
    ck_assert(rtic_sleep_limit(alice.rti) == RTIC_FOREVER);
}
