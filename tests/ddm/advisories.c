/* Scope and relevance advisories, and conveyed regions. */
#include "tests/support/transcript.h"

static const struct box west = {0, 100, 0, 100}, east = {500, 600, 0, 100};

static struct actor *red, *blue;
static uint32_t place, view, tank;

static void begin(void)
{
    world_begin();
    red = join("red");
    blue = join("blue");
    place = create_region(red, east);
    tank = spawn_tank(red, "t", place);
    view = create_region(blue, west);
}

FIXTURE(begin, world_end);

TEST(scope_follows_both_regions_and_the_subscription)
{
    switch_on(blue, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    move(red, place, west, UNTIMED);
    EXPECT(blue, "discover t Vehicle; attributesInScope t Position");
    subscribe_attributes(blue, "Vehicle", "Name", 0);
    move(blue, view, east, UNTIMED);
    EXPECT(blue, "attributesInScope t Name; attributesOutOfScope t Position");
    MUST(red, CALL_UNASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Position", place));
    EXPECT(blue, "attributesInScope t Position");
    resign(red, RESIGN_DIVEST);
    EXPECT(blue, "attributesOutOfScope t Position Name");
}

TEST(a_constrained_federate_is_advised_at_the_right_place_among_its_messages)
{
    regulate(red, 1);
    constrain(blue);
    switch_on(blue, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    move(red, place, west, 3);
    for (int time = 2; time <= 6; time++)
        update(red, tank, "Position=p", time);
    request_advance(red, 10);
    move(blue, view, west, 6);
    move(blue, view, east, 4);
    request_advance(blue, 10);
    EXPECT(blue, "discover t Vehicle; attributesInScope t Position; reflect t Position=p @3; "
                 "attributesOutOfScope t Position; attributesInScope t Position; reflect t Position=p @6; grant 10");
}

TEST(an_unconstrained_federate_sees_a_timed_change_when_its_owner_gets_there)
{
    switch_on(blue, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    move(red, place, west, 5);
    move(blue, view, east, 50);
    request_advance(red, 4);
    EXPECT(blue, "");
    request_advance(red, 5);
    EXPECT(blue, "discover t Vehicle; attributesInScope t Position");
    request_advance(blue, 50);
    EXPECT(blue, "attributesOutOfScope t Position; grant 50");
}

TEST(an_owner_is_told_while_any_active_subscriber_has_an_attribute_in_scope)
{
    subscribe_attributes(blue, "Vehicle", "Name", 0);
    switch_on(red, CALL_SET_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH);
    EXPECT(red, "turnUpdatesOnForObjectInstance t Name");
    subscribe_attributes(blue, "Vehicle", "Position", view);
    move(blue, view, east, UNTIMED);
    EXPECT(red, "turnUpdatesOnForObjectInstance t Position");
    struct actor *green = join("green");
    subscribe_attributes(green, "Vehicle", "Name", 0);
    resign(blue, RESIGN_NO_ACTION);
    EXPECT(red, "turnUpdatesOffForObjectInstance t Position");
    MUST(green, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY, MEMBERS(object_class("Vehicle"), "Name"));
    EXPECT(red, "turnUpdatesOffForObjectInstance t Name");
}

TEST(a_publisher_is_told_while_its_class_or_a_superclass_is_actively_subscribed)
{
    switch_on(red, CALL_SET_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH);
    switch_on(red, CALL_SET_INTERACTION_RELEVANCE_ADVISORY_SWITCH);
    publish_interaction(red, "Ping.Echo");
    subscribe_interaction(red, "Ping", 0);
    MUST(blue, CALL_SUBSCRIBE_INTERACTION_CLASS_PASSIVELY, HANDLE(interaction_class("Ping")));
    EXPECT(red, "");
    subscribe_interaction(blue, "Ping", 0);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    EXPECT(red, "turnInteractionsOn Ping.Echo; startRegistrationForObjectClass Vehicle.Tank");
    unsubscribe_interaction(blue, "Ping", 0);
    resign(blue, RESIGN_NO_ACTION);
    EXPECT(red, "turnInteractionsOff Ping.Echo; stopRegistrationForObjectClass Vehicle.Tank");
}

TEST(regions_are_conveyed_as_they_were_at_the_messages_time)
{
    struct actor *green = join("green");
    subscribe_attributes(green, "Vehicle", "Position", 0);
    subscribe_attributes(blue, "Vehicle", "Position Name", 0);
    switch_on(blue, CALL_SET_CONVEY_REGION_DESIGNATOR_SETS_SWITCH);
    move(red, place, west, 5);
    update(red, tank, "Position=p Name=n", UNTIMED);
    update(red, tank, "Position=q", 5);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p in [500,600)[0,100); reflect t Name=n; "
                 "reflect t Position=q in [0,100)[0,100) @5 (ro)");
    EXPECT(green, "discover t Vehicle; reflect t Position=p; reflect t Position=q @5 (ro)");
}

TEST_LOOP(turning_scope_advisories_on_announces_what_is_in_scope_already, 2)
{
    if (_i)
        switch_on(red, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH);
    move(blue, view, east, UNTIMED);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    switch_on(blue, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH);
    EXPECT(blue, "discover t Vehicle; attributesInScope t Position");
}

TEST_LOOP(objects_that_come_into_view_together_are_in_order_of_their_registrars_names, 2)
{
    struct actor *yellow = join("yellow"), *amber = join("amber");
    spawn_tank(yellow, "y", create_region(yellow, east));
    spawn_tank(amber, "a", create_region(amber, east));
    if (_i)
        subscribe_attributes(blue, "Vehicle", "Position", view);
    move(blue, view, east, UNTIMED);
    subscribe_attributes(blue, "Vehicle", "Position", view);
    EXPECT(blue, "discover a Vehicle; discover t Vehicle; discover y Vehicle");
}
