/* Federates that are behind a deletion, ahead of their time by a flush, or in the middle of an advance. */
#include "rtid/federation/region.h"
#include "tests/support/transcript.h"

static const struct box west = {0, 100, 0, 100}, east = {500, 600, 0, 100};

static struct actor *red, *blue;
static uint32_t place, view, tank;

static void begin(void)
{
    world_begin();
    red = join_regulating("red", 1);
    blue = join_constrained("blue");
    place = create_region(red, east);
    tank = spawn_tank(red, "t", place);
    view = create_region(blue, west);
    subscribe_attributes(blue, "Vehicle", "Position", view);
}

FIXTURE(begin, world_end);

TEST(a_flush_keeps_the_removal_of_an_object_that_is_yet_to_be_discovered)
{
    delete_object(red, tank, 8);
    time_call(blue, CALL_FLUSH_QUEUE_REQUEST, 1);
    move(blue, view, east, 4);
    request_advance(red, 10);
    request_advance(blue, 10);
    EXPECT(blue, "flushQueueGrant 1 1; discover t Vehicle; remove t @8; grant 10");
}

TEST(a_flush_discovers_what_it_passes_on_the_way_to_a_removal)
{
    move(blue, view, east, 4);
    delete_object(red, tank, 8);
    request_advance(red, 10);
    time_call(blue, CALL_FLUSH_QUEUE_REQUEST, 10);
    EXPECT(blue, "discover t Vehicle; remove t @8; flushQueueGrant 8 8");
}

TEST(a_flush_delivers_the_plain_removal_that_it_passes)
{
    move(blue, view, east, UNTIMED);
    update(red, tank, "Position=last", 2);
    request_advance(red, 5);
    delete_object(red, tank, UNTIMED);
    time_call(blue, CALL_FLUSH_QUEUE_REQUEST, 5);
    time_call(blue, CALL_FLUSH_QUEUE_REQUEST, 5);
    EXPECT(blue, "discover t Vehicle; reflect t Position=last @2; flushQueueGrant 2 2; remove t; flushQueueGrant 5 5");
}

TEST(retracting_a_flushed_deletion_brings_back_the_updates_behind_it)
{
    move(blue, view, east, UNTIMED);
    update(red, tank, "Position=alive", 6);
    uint64_t deletion = delete_object(red, tank, 5);
    time_call(blue, CALL_FLUSH_QUEUE_REQUEST, 1);
    retract(red, deletion);
    request_advance(red, 10);
    request_advance(blue, 10);
    EXPECT(blue, "discover t Vehicle; remove t @5; flushQueueGrant 1 1; requestRetraction; discover t Vehicle; "
                 "reflect t Position=alive @6; grant 10");
}

TEST(a_flushed_update_that_is_still_wanted_stays_once_its_object_is_removed)
{
    MUST(red, CALL_ASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Heading", place));
    move(blue, view, east, UNTIMED);
    update(red, tank, "Position=p Heading=h", 4);
    delete_object(red, tank, 5);
    time_call(blue, CALL_FLUSH_QUEUE_REQUEST, 1);
    subscribe_attributes(blue, "Vehicle", "Heading", view);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @4; remove t @5; flushQueueGrant 1 1");
}

TEST(a_newcomer_is_told_of_a_plain_removal_without_waiting_for_the_slowest)
{
    update(red, tank, "Position=last", 2);
    request_advance(red, 5);
    delete_object(red, tank, UNTIMED);
    struct actor *green = join_constrained("green");
    subscribe_attributes(green, "Vehicle", "Heading", 0);
    request_advance(green, 5);
    EXPECT(green, "discover t Vehicle; remove t; grant 5");
}

TEST(a_change_in_mid_advance_does_not_replay_a_tie_out_of_order)
{
    publish_interaction(red, "Ping");
    subscribe_interaction(blue, "Ping", 0);
    update(red, tank, "Position=first", 2);
    interact(red, "Ping", "Note=second", 0, 2);
    request_advance(red, 3);
    request_advance(blue, 10);
    move(blue, view, east, UNTIMED);
    EXPECT(blue, "receive Ping Note=second @2; discover t Vehicle");
}

TEST(a_region_that_turns_to_subscribing_drops_the_past_that_was_kept_for_others)
{
    request_advance(red, 5);
    move(red, place, west, UNTIMED);
    subscribe_attributes(red, "Vehicle", "Position", place);
    const struct region *region = map_get(&world_federation()->regions, place);
    ck_assert_ptr_eq(region->histories[ROLE_SUBSCRIPTION]->first, region->histories[ROLE_SUBSCRIPTION]->last);
    ck_assert_ptr_ne(region->histories[ROLE_UPDATE]->first, region->histories[ROLE_UPDATE]->last);
}
