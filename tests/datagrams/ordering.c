/* What a late, early or duplicated datagram may not do. Tests that loop over the directions try each hop. */
#include <stdlib.h>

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

static uint64_t dropped_on(enum direction direction, const char *counter_name)
{
    return counter(&receiver, direction == TO_RTID ? counter_name + strlen("own_") : counter_name);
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
        catch_up(&sender);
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
    catch_up(&sender);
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
        catch_up(&sender);
    relay_stall(relay, _i, false);
    HEARD(receiver, "reflect %u %u=timed @2.0;reflect %u %u=new;", drone.id, position.id, drone.id, position.id);
}

static void place(struct player *player, rtic_region region, rtic_dimension x, uint32_t lower)
{
    OK(rtic_modify_regions, player->rti, &(rtic_region_change){region, &(rtic_range){x, lower, lower + 10}, 1}, 1,
       rtic_no_time());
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

enum { STEPS = 3000, MOST_DRONES = 128 };

static struct {
    bool known[MOST_DRONES], beeped[STEPS + 1];
    int values[MOST_DRONES][2];
    int reflections;
} view;

static int number_in(rtic_bytes value)
{
    int number;
    memcpy(&number, value.data, sizeof number);
    return number;
}

static void see_discovery(const rtic_discovery *event, void *context)
{
    (void)context;
    view.known[event->object.id % MOST_DRONES] = true;
    memset(view.values[event->object.id % MOST_DRONES], 0, sizeof *view.values);
}

static void see_removal(const rtic_removal *event, void *context)
{
    (void)context;
    view.known[event->object.id % MOST_DRONES] = false;
}

static void see_reflection(const rtic_reflection *event, void *context)
{
    (void)context;
    for (size_t i = 0; i < event->value_count; i++) {
        int *held = &view.values[event->object.id % MOST_DRONES][event->values[i].attribute.id == heading.id];
        if (!view.known[event->object.id % MOST_DRONES] || number_in(event->values[i].value) <= *held)
            ck_abort_msg("object %u got %d after %d", event->object.id, number_in(event->values[i].value), *held);
        *held = number_in(event->values[i].value);
    }
    view.reflections++;
}

static void see_beep(const rtic_interaction *event, void *context)
{
    (void)context;
    if (view.beeped[number_in(event->values[0].value)])
        ck_abort_msg("an interaction came twice");
    view.beeped[number_in(event->values[0].value)] = true;
}

static void send_step(int step, size_t first, size_t count, bool by_stream)
{
    static const char padding[2000];
    rtic_attribute_value values[] = {{position, {&step, sizeof step}}, {heading, {&step, sizeof step}}};
    OK(rtic_update_attribute_values, sender.rti, drone, values + first, count,
       &(rtic_send_options){.tag = {padding, by_stream ? sizeof padding : 0}});
}

/* Odd runs have lanes. */
TEST_LOOP(loss_duplication_and_reordering_never_show, 4)
{
    unsigned seed = (unsigned)_i;
    memset(&view, 0, sizeof view);
    field_open((struct arrangement){.relayed = true,
                                    .treatment = ABUSE,
                                    .seed = seed,
                                    .setting = _i % 2 ? &(rtic_setting){"priority.Beep", "3"} : NULL});
    view.known[drone.id % MOST_DRONES] = true;
    rtic_callbacks watching = {.discover_object = see_discovery,
                               .remove_object = see_removal,
                               .reflect_attribute_values = see_reflection,
                               .receive_interaction = see_beep};
    OK(rtic_set_callbacks, receiver.rti, &watching, NULL);
    for (int step = 1; step < STEPS; step++) {
        int roll = rand_r(&seed) % 100;
        if (roll == 0) {
            OK(rtic_delete_object, sender.rti, drone, NULL);
            OK(rtic_register_object, sender.rti, drone_class, NULL, &drone);
        } else if (roll < 20) {
            OK(rtic_send_interaction, sender.rti, beep, &(rtic_parameter_value){pitch, {&step, sizeof step}}, 1, NULL);
        } else {
            send_step(step, roll % 3 == 1, 1 + (roll % 3 == 2), roll < 30);
        }
        if (step % 4 == 0)
            settle();
    }
    send_step(STEPS, 0, 2, true);
    while (view.values[drone.id % MOST_DRONES][0] != STEPS)
        OK(rtic_tick, receiver.rti, RTIC_FOREVER);
    relay_release(sender.relay, TO_RTID);
    relay_release(receiver.relay, FROM_RTID);
    settle();
    ck_assert_int_eq(view.values[drone.id % MOST_DRONES][1], STEPS);
    ck_assert_int_gt(view.reflections, STEPS / 8);
    for (enum direction hop = TO_RTID; hop < DIRECTIONS; hop++) {
        ck_assert_uint_gt(dropped_on(hop, "own_stale_dropped"), 0);
        ck_assert_uint_gt(dropped_on(hop, "own_duplicates_dropped"), 0);
    }
}
