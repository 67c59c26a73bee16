/* Data distribution in logical time. */
#include "rtid/federation/region.h"
#include "tests/support/transcript.h"

static const struct box west = {0, 100, 0, 100}, east = {500, 600, 0, 100}, north = {0, 100, 800, 900};

static struct actor *red, *blue;
static uint32_t place, view, tank;

/* A red tank in the east, and blue looking west. */
static void begin(void)
{
    world_begin();
    red = join_with_both("red", 1);
    blue = join_with_both("blue", 1);
    place = create_region(red, east);
    tank = spawn_tank(red, "t", place);
    view = create_region(blue, west);
    subscribe_attributes(blue, "Vehicle", "Position", view);
}

FIXTURE(begin, world_end);

static void report_at_times(int first, int last)
{
    for (int time = first; time <= last; time++)
        update(red, tank, "Position=p", time);
}

static void both_advance(double time)
{
    request_advance(red, time);
    request_advance(blue, time);
}

TEST(figure_3_a_message_sent_before_the_subscription_is_known_is_replayed)
{
    report_at_times(9, 11);
    request_advance(red, 20);
    move(blue, view, east, 10);
    request_advance(blue, 20);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @10; reflect t Position=p @11; grant 20");
}

TEST(figure_5_a_publisher_that_comes_into_view_cannot_send_into_the_past)
{
    request_advance(blue, 20);
    EXPECT(blue, "");
    request_advance(red, 9);
    move(red, place, west, 10);
    report_at_times(10, 10);
    EXPECT(blue, "");
    request_advance(red, 20);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @10; grant 20");
}

TEST(figure_9_changes_out_of_order_leave_the_right_intervals)
{
    for (int time = 5; time < 40; time += 5)
        report_at_times(time, time);
    const int changes[][2] = {{35, 0}, {5, 1}, {25, 1}, {30, 0}, {10, 0}, {15, 1}, {30, 1}, {20, 0}};
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        move(blue, view, changes[i][1] ? east : west, changes[i][0]);
    both_advance(40);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @5; reflect t Position=p @15; reflect t Position=p @25; "
                 "reflect t Position=p @30; grant 40");
}

TEST(an_early_leaver_has_its_messages_withdrawn_and_is_not_woken)
{
    move(blue, view, east, UNTIMED);
    report_at_times(4, 6);
    move(blue, view, west, 5);
    request_advance(red, 20);
    request_next_message(blue, 20);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @4; grant 4");
    request_next_message(blue, 20);
    EXPECT(blue, "grant 20");
}

TEST(many_shared_cells_and_many_regions_give_one_delivery)
{
    report_at_times(5, 5);
    move(blue, view, east, 5);
    uint32_t second = create_region(blue, (struct box){0, 1000, 0, 1000});
    subscribe_attributes(blue, "Vehicle", "Position", second);
    move(blue, view, north, 5);
    both_advance(5);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @5; grant 5");
}

TEST(a_plain_commit_takes_effect_at_the_federates_own_time)
{
    report_at_times(4, 7);
    request_advance(red, 20);
    request_advance(blue, 5);
    move(blue, view, east, UNTIMED);
    request_advance(blue, 6);
    unsubscribe_attributes(blue, "Vehicle", "Position", view);
    request_advance(blue, 20);
    EXPECT(blue, "grant 5; discover t Vehicle; reflect t Position=p @6; grant 6; grant 20");
}

TEST(a_message_keeps_the_version_that_was_known_when_it_was_sent)
{
    move(red, place, west, 5);
    report_at_times(5, 5);
    move(red, place, north, 5);
    report_at_times(6, 6);
    move(blue, view, east, 2);
    move(blue, view, west, 4);
    both_advance(10);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @5; grant 10");
}

TEST(interactions_are_replayed_even_after_their_region_and_sender_are_gone)
{
    uint32_t blast = create_region(red, north);
    publish_interaction(red, "Ping.Echo");
    interact(red, "Ping.Echo", "Note=n Delay=d", blast, 7);
    MUST(red, CALL_DELETE_REGION, HANDLE(boxed(blast)));
    resign(red, RESIGN_DELETE);
    subscribe_interaction(blue, "Ping", view);
    move(blue, view, north, 7);
    request_advance(blue, 10);
    EXPECT(blue, "receive Ping Note=n @7; grant 10");
}

TEST(a_flushed_message_that_leaves_scope_is_retracted_and_can_come_again)
{
    move(blue, view, east, UNTIMED);
    report_at_times(5, 5);
    time_call(blue, CALL_FLUSH_QUEUE_REQUEST, 10);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @5; flushQueueGrant 1 5");
    move(blue, view, west, 6);
    EXPECT(blue, "");
    move(blue, view, west, 4);
    EXPECT(blue, "requestRetraction");
    move(blue, view, east, 5);
    both_advance(10);
    EXPECT(blue, "reflect t Position=p @5; grant 10");
}

TEST(a_change_must_be_later_than_the_time_reached_or_asked_for)
{
    OUTCOME_IS(blue, E_INVALID_LOGICAL_TIME, try_move(blue, view, east, 0));
    request_next_message(blue, 10);
    OUTCOME_IS(blue, E_INVALID_LOGICAL_TIME, try_move(blue, view, east, 10));
    move(blue, view, east, 10.5);
}

TEST(a_commit_during_a_next_message_request_cannot_undercut_its_promise)
{
    report_at_times(3, 3);
    report_at_times(60, 60);
    request_next_message(blue, 100);
    request_advance(red, 50);
    EXPECT(red, "grant 50");
    move(blue, view, east, UNTIMED);
    request_advance(red, 60);
    EXPECT(blue, "discover t Vehicle; reflect t Position=p @60; grant 60");
}

TEST(receive_order_and_unconstrained_federates_get_no_replay)
{
    struct actor *watcher = join("watcher");
    uint32_t watched = create_region(watcher, west);
    subscribe_attributes(watcher, "Vehicle", "Position", watched);
    report_at_times(5, 5);
    update(red, tank, "Position=now", UNTIMED);
    move(watcher, watched, east, UNTIMED);
    EXPECT(watcher, "discover t Vehicle");
    move(blue, view, east, UNTIMED);
    both_advance(4);
    EXPECT(blue, "discover t Vehicle; grant 4");
}

TEST(discovery_comes_when_the_subscriber_reaches_the_overlap)
{
    move(red, place, west, 7);
    move(red, place, east, 8);
    request_advance(red, 20);
    request_advance(blue, 6);
    EXPECT(blue, "grant 6");
    request_advance(blue, 20);
    EXPECT(blue, "discover t Vehicle; grant 20");
}

TEST(regions_that_meet_only_at_different_times_discover_nothing)
{
    move(blue, view, east, 5);
    move(red, place, west, 5);
    both_advance(10);
    EXPECT(blue, "grant 10");
}

TEST(logs_and_old_versions_are_reclaimed_once_everyone_has_passed)
{
    const struct region *updates = map_get(&world_federation()->regions, place);
    const struct region *subscription = map_get(&world_federation()->regions, view);
    for (int time = 1; time <= 20; time++) {
        move(red, place, time % 2 ? west : east, time);
        move(blue, view, time % 3 ? west : east, time);
        report_at_times(time, time);
    }
    both_advance(15);
    ck_assert_uint_eq(world_federation()->log.count, 5);
    ck_assert_double_eq(unboxed_time(BOXED_U64(region_history(updates)->first->from)), 15);
    both_advance(20);
    ck_assert_uint_eq(world_federation()->log.count, 0);
    ck_assert_ptr_eq(region_history(updates)->first, region_history(updates)->last);
    ck_assert_ptr_null(region_history(updates)->retired);
    ck_assert_ptr_eq(region_history(subscription)->first, region_history(subscription)->last);
}
