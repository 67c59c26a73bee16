/* What a late, early or duplicated datagram may not do. Tests that loop over the directions try each hop. */
#include "tests/datagrams/field.h"

FIXTURE(NULL, field_stop);

static struct relay *open_hop(enum direction direction)
{
    field_open((struct arrangement){.relayed = true});
    return direction == TO_RTID ? sender.relay : receiver.relay;
}

/* Leaves an update on its way. */
static struct relay *delay_on(enum direction direction)
{
    struct relay *relay = open_hop(direction);
    relay_treat(relay, direction, KEEP);
    set(position, "late");
    HEARD_NOTHING(receiver);
    relay_treat(relay, direction, PASS);
    return relay;
}

static void assert_stale(struct relay *relay, enum direction direction)
{
    ck_assert_uint_eq(relay_release(relay, direction), 1);
    HEARD_NOTHING(receiver);
    HEARD_NOTHING(sender);
    ck_assert_uint_eq(dropped_on(direction, "own_stale_dropped"), 1);
}

TEST_LOOP(a_late_datagram_gives_way_to_a_newer_value_by_either_path, 2 * DIRECTIONS)
{
    struct relay *relay = delay_on(_i % DIRECTIONS);
    (_i < DIRECTIONS ? set : set_by_stream)(position, "new");
    HEARD(receiver, "reflect %u %u=new%s;", drone.id, position.id, _i < DIRECTIONS ? "" : " #");
    assert_stale(relay, _i % DIRECTIONS);
}

TEST_LOOP(only_the_outdated_attributes_of_a_late_datagram_are_dropped, DIRECTIONS)
{
    struct relay *relay = open_hop(_i);
    relay_treat(relay, _i, KEEP);
    rtic_attribute_value both[] = {{position, BYTES("old")}, {heading, BYTES("north")}};
    OK(rtic_update_attribute_values, sender.rti, drone, both, 2, NULL);
    settle();
    set(position, "new");
    settle();
    relay_release(relay, _i);
    HEARD(receiver, "reflect %u %u=new;reflect %u %u=north;", drone.id, position.id, drone.id, heading.id);
}

TEST_LOOP(a_value_that_is_overtaken_on_the_stream_gives_way_too, DIRECTIONS)
{
    static const char padding[2000];
    struct relay *relay = open_hop(_i);
    relay_stall(relay, _i, true);
    set_by_stream(position, "older");
    rtic_attribute_value both[] = {{position, {padding, sizeof padding}}, {heading, BYTES("north")}};
    OK(rtic_update_attribute_values, sender.rti, drone, both, 2, NULL);
    if (_i == FROM_RTID)
        catch_up(sender.rti);
    set(position, "new");
    await_news(&receiver);
    relay_stall(relay, _i, false);
    HEARD(receiver, "reflect %u %u=new;reflect %u %u=north;", drone.id, position.id, drone.id, heading.id);
}

TEST_LOOP(a_duplicated_interaction_is_delivered_once, DIRECTIONS)
{
    struct relay *relay = open_hop(_i);
    relay_treat(relay, _i, KEEP);
    send_beep("one");
    settle();
    send_beep("two");
    settle();
    relay_release(relay, _i);
    HEARD(receiver, "receive %u %u=two;receive %u %u=one;", beep.id, pitch.id, beep.id, pitch.id);
    ck_assert_uint_eq(dropped_on(_i, "own_duplicates_dropped"), 2);
}

TEST_LOOP(none_comes_after_a_removal, DIRECTIONS)
{
    struct relay *relay = delay_on(_i);
    OK(rtic_delete_object, sender.rti, drone, NULL);
    HEARD(receiver, "remove %u;", drone.id);
    assert_stale(relay, _i);
}

TEST_LOOP(none_comes_after_a_local_deletion_even_with_rediscovery, 2)
{
    struct relay *relay = delay_on(FROM_RTID);
    OK(rtic_local_delete_object, receiver.rti, drone);
    if (_i == 1)
        set(status, "fine");
    settle();
    receiver.heard.text[0] = '\0';
    assert_stale(relay, FROM_RTID);
}

TEST(none_comes_after_resigning_and_rejoining)
{
    struct relay *relay = delay_on(FROM_RTID);
    OK(rtic_resign, receiver.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_join, receiver.rti, "Field", "receiver", NULL);
    assert_stale(relay, FROM_RTID);
}

TEST(none_is_sent_in_the_name_of_the_next_join)
{
    struct relay *relay = open_hop(TO_RTID);
    relay_treat(relay, TO_RTID, KEEP);
    send_beep("late");
    OK(rtic_resign, sender.rti, RTIC_RESIGN_DELETE_OBJECTS);
    OK(rtic_join, sender.rti, "Field", "sender", NULL);
    OK(rtic_publish_interaction_class, sender.rti, beep);
    HEARD(receiver, "remove %u;", drone.id);
    sender.heard.text[0] = '\0';
    assert_stale(relay, TO_RTID);
}

TEST(an_early_datagram_waits_for_the_discovery)
{
    struct relay *relay = open_hop(FROM_RTID);
    relay_stall(relay, FROM_RTID, true);
    OK(rtic_register_object, sender.rti, drone_class, NULL, &drone);
    set(position, "early");
    send_beep("high");
    await_news(&receiver);
    EXPECT_TEXT(&receiver.heard, "receive %u %u=high;", beep.id, pitch.id);
    OK(rtic_delete_object, sender.rti, drone, NULL);
    catch_up(sender.rti);
    relay_stall(relay, FROM_RTID, false);
    HEARD(receiver, "discover %u as %u;reflect %u %u=early;remove %u;", drone.id, drone_class.id, drone.id, position.id,
          drone.id);
}

TEST_LOOP(an_early_datagram_waits_for_a_timestamped_value, DIRECTIONS)
{
    struct relay *relay = open_hop(_i);
    relay_stall(relay, _i, true);
    OK(rtic_update_attribute_values, sender.rti, drone, &(rtic_attribute_value){position, BYTES("timed")}, 1,
       &(rtic_send_options){.time = rtic_float_time(2)});
    set(position, "new");
    if (_i == FROM_RTID)
        catch_up(sender.rti);
    relay_stall(relay, _i, false);
    HEARD(receiver, "reflect %u %u=timed @2.0;reflect %u %u=new;", drone.id, position.id, drone.id, position.id);
}

static void make_position(const char *transportation_name)
{
    rtic_transportation transportation;
    OK(rtic_get_transportation_handle, sender.rti, transportation_name, &transportation);
    OK(rtic_change_attribute_transportation, sender.rti, drone, &position, 1, transportation);
}

TEST_LOOP(none_overwrites_a_value_that_has_become_reliable, DIRECTIONS)
{
    struct relay *relay = delay_on(_i);
    make_position("HLAreliable");
    set(position, "sure");
    make_position("HLAbestEffort");
    HEARD(receiver, "reflect %u %u=sure;", drone.id, position.id);
    ck_assert_uint_eq(read_counter(sender.rti, "own_datagrams_sent"), 1);
    sender.heard.text[0] = '\0';
    assert_stale(relay, _i);
}

TEST(none_overtakes_a_value_from_when_it_was_reliable)
{
    struct relay *relay = open_hop(FROM_RTID);
    relay_stall(relay, FROM_RTID, true);
    make_position("HLAreliable");
    set(position, "sure");
    make_position("HLAbestEffort");
    set(position, "new");
    catch_up(sender.rti);
    relay_stall(relay, FROM_RTID, false);
    HEARD(receiver, "reflect %u %u=sure;reflect %u %u=new;", drone.id, position.id, drone.id, position.id);
    ck_assert_uint_eq(read_counter(receiver.rti, "own_datagrams_received"), 1);
}

static void place(struct player *player, rtic_region region, rtic_dimension x, uint32_t lower)
{
    set_range(player->rti, region, (rtic_range){x, lower, lower + 10}, rtic_no_time());
}

TEST(an_early_datagram_waits_for_its_region_to_move)
{
    struct relay *relay = open_hop(TO_RTID);
    rtic_dimension x;
    rtic_region from, to;
    OK(rtic_get_dimension_handle, sender.rti, "x", &x);
    OK(rtic_create_region, sender.rti, &x, 1, &from);
    OK(rtic_create_region, receiver.rti, &x, 1, &to);
    place(&sender, from, x, 0);
    place(&receiver, to, x, 500);
    OK(rtic_unsubscribe_attributes, receiver.rti, drone_class, &position, 1);
    OK(rtic_subscribe_attributes, receiver.rti, drone_class, &position, 1,
       &(rtic_subscribe_options){.regions = &to, .region_count = 1});
    OK(rtic_associate_regions_for_updates, sender.rti, drone, &(rtic_attribute_regions){&position, 1, &from, 1}, 1);
    relay_stall(relay, TO_RTID, true);
    place(&sender, from, x, 500);
    set(position, "inside");
    place(&sender, from, x, 0);
    set(position, "outside");
    relay_stall(relay, TO_RTID, false);
    HEARD(receiver, "reflect %u %u=inside;", drone.id, position.id);
}
