/* The ddm-timing setting, and the Delay Subscription Evaluation switch. */
#include "tests/support/transcript.h"

FIXTURE(world_begin, world_end);

static const struct box west = {0, 100, 0, 100}, east = {500, 600, 0, 100};

static struct actor *red, *blue;
static uint32_t view, tank;

static void set_up(enum ddm_timing timing)
{
    world.presets.general.ddm_timing = timing;
    red = join_regulating("red", 2);
    blue = join_constrained("blue");
    tank = spawn_tank(red, "t", create_region(red, east));
    view = create_region(blue, west);
    subscribe_attributes(blue, "Vehicle", "Position", view);
}

static void both_advance(double time)
{
    request_advance(red, time);
    request_advance(blue, time);
}

TEST(by_the_wall_clock_a_late_subscriber_loses_the_message)
{
    set_up(DDM_WALL_CLOCK);
    update(red, tank, "Position=lost", 10);
    move(blue, view, east, 10);
    update(red, tank, "Position=too-early", 5);
    move(blue, view, west, 11);
    both_advance(20);
    EXPECT(blue, "discover t Vehicle; reflect t Position=too-early @5; grant 20");
}

TEST(bounded_delivers_by_logical_time_when_changes_are_announced_ahead)
{
    set_up(DDM_BOUNDED);
    move(blue, view, east, 3);
    update(red, tank, "Position=before", 2);
    ck_assert_uint_eq(world_federation()->log.count, 0);
    request_advance(red, 1);
    update(red, tank, "Position=seen", 3);
    both_advance(10);
    EXPECT(blue, "discover t Vehicle; reflect t Position=seen @3; grant 10");
}

TEST(bounded_refuses_a_send_beyond_the_bound)
{
    set_up(DDM_BOUNDED);
    OUTCOME_IS(red, E_INVALID_LOGICAL_TIME, try_update(red, tank, "Position=p", 2.5));
    ck_assert_ptr_nonnull(strstr(red->details, "bounded"));
}

TEST(bounded_refuses_a_change_behind_the_bound)
{
    set_up(DDM_BOUNDED);
    update(red, tank, "Position=p", 2);
    OUTCOME_IS(blue, E_INVALID_LOGICAL_TIME, try_move(blue, view, east, 2));
    OUTCOME_IS(blue, E_RTI_INTERNAL_ERROR, try_move(blue, view, east, UNTIMED));
    REFUSED(blue, E_RTI_INTERNAL_ERROR, CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
            PAIRS(object_class("Vehicle"), "Position", view));
    both_advance(2);
    move(blue, view, east, UNTIMED);
    EXPECT(blue, "grant 2; discover t Vehicle");
}

TEST_LOOP(a_class_subscription_reaches_back_only_if_evaluation_is_delayed, 2)
{
    if (_i)
        world.fom = battlefield_with_switches("<delaySubscriptionEvaluation isEnabled='true'/>");
    set_up(DDM_SYNCHRONIZED);
    publish_interaction(red, "Ping");
    update(red, tank, "Fuel=f", 3);
    interact(red, "Ping", "", 0, 4);
    subscribe_attributes(blue, "Vehicle.Tank", "Fuel", 0);
    subscribe_interaction(blue, "Ping", 0);
    both_advance(10);
    EXPECT(blue, _i ? "discover t Vehicle.Tank; reflect t Fuel=f @3; receive Ping @4; grant 10"
                    : "discover t Vehicle.Tank; grant 10");
}

TEST(unsubscribing_from_a_class_withdraws_what_is_queued)
{
    set_up(DDM_SYNCHRONIZED);
    subscribe_attributes(blue, "Vehicle.Tank", "Fuel Heading", 0);
    update(red, tank, "Fuel=f Heading=h", 3);
    update(red, tank, "Fuel=f", 4);
    unsubscribe_attributes(blue, "Vehicle.Tank", "Fuel", 0);
    both_advance(10);
    EXPECT(blue, "discover t Vehicle.Tank; reflect t Heading=h @3; grant 10");
}
