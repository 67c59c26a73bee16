/* Best-effort messages go as datagrams, in every mode. */
#include <poll.h>

#include "tests/datagrams/field.h"
#include "tests/support/loopback.h"

FIXTURE(NULL, field_stop);

static const struct arrangement routes[] = {
    {0},
    {.flags = (const char *const[]){"--listen", "[::1]:0", NULL}},
    {.flags = (const char *const[]){"--listen", "0.0.0.0:0", NULL}, .host = "127.0.0.2"},
    {.flags = (const char *const[]){"--listen", "[::]:0", NULL}, .host = "127.0.0.2"},
    {.relayed = true},
};

TEST_LOOP(updates_and_interactions_take_datagrams_on_both_hops, sizeof routes / sizeof *routes)
{
    if (routes[_i].flags && routes[_i].flags[1][0] == '[' && skips_ipv6())
        return;
    field_open(routes[_i]);
    set(position, "here");
    HEARD(receiver, "reflect %u %u=here;", drone.id, position.id);
    send_beep("high");
    HEARD(receiver, "receive %u %u=high;", beep.id, pitch.id);
    ck_assert_uint_eq(read_counter(sender.rti, "own_datagrams_sent"), 2);
    ck_assert_uint_eq(read_counter(sender.rti, "datagrams_received"), 2);
    ck_assert_uint_eq(read_counter(sender.rti, "datagrams_sent"), 2);
    ck_assert_uint_eq(read_counter(receiver.rti, "own_datagrams_received"), 2);
}

TEST(a_batch_shares_datagrams)
{
    field_open((struct arrangement){0});
    OK(rtic_set_callbacks, receiver.rti, &(rtic_callbacks){0}, NULL);
    uint64_t before = rtic_callback_count(receiver.rti);
    OK(rtic_begin_batch, sender.rti);
    for (int i = 0; i < 300; i++)
        set(position, "here");
    OK(rtic_end_batch, sender.rti);
    settle();
    ck_assert_uint_eq(rtic_callback_count(receiver.rti) - before, 300);
    ck_assert_uint_le(read_counter(sender.rti, "own_datagrams_sent"), 12);
    ck_assert_uint_le(read_counter(receiver.rti, "own_datagrams_received"), 24);
}

TEST_LOOP(stalled_streams_hold_up_only_what_is_reliable, 2)
{
    field_open((struct arrangement){.relayed = true});
    if (_i == 1)
        OK(rtic_start_threads, sender.rti, NULL);
    relay_stall(sender.relay, TO_RTID, true);
    relay_stall(receiver.relay, FROM_RTID, true);
    rtic_attribute_value both[] = {{status, BYTES("fine")}, {position, BYTES("here")}};
    OK(rtic_update_attribute_values, sender.rti, drone, both, 2, NULL);
    await_news(&receiver);
    EXPECT_TEXT(&receiver.heard, "reflect %u %u=here;", drone.id, position.id);
    relay_stall(sender.relay, TO_RTID, false);
    relay_stall(receiver.relay, FROM_RTID, false);
    HEARD(receiver, "reflect %u %u=fine;", drone.id, status.id);
}

static void turn_own_loop(struct player *player)
{
    if (!(rtic_pending(player->rti) & RTIC_PENDING_CALLBACKS))
        ck_assert_int_eq(poll(&(struct pollfd){rtic_fd(player->rti), POLLIN, 0}, 1, -1), 1);
    OK(rtic_tick, player->rti, 0);
}

TEST(the_descriptor_shows_datagrams_and_the_hellos_that_are_due)
{
    field_join((struct arrangement){.relayed = true, .treatment = DROP});
    field_declare();
    relay_treat(receiver.relay, TO_RTID, PASS);
    relay_treat(receiver.relay, FROM_RTID, PASS);
    while (rtic_best_effort_path(receiver.rti) != RTIC_PATH_DATAGRAMS)
        turn_own_loop(&receiver);
    catch_up(receiver.rti);
    ck_assert_int_eq(poll(&(struct pollfd){rtic_fd(receiver.rti), POLLIN, 0}, 1, 0), 0);
    set(position, "here");
    while (receiver.heard.text[0] == '\0')
        turn_own_loop(&receiver);
    ck_assert_uint_eq(read_counter(receiver.rti, "own_datagrams_received"), 1);
}

TEST(threads_negotiate_and_receive)
{
    field_join((struct arrangement){.relayed = true, .treatment = ABUSE});
    OK(rtic_start_threads, receiver.rti, NULL);
    field_declare();
    await_path(&receiver);
    relay_release(receiver.relay, FROM_RTID);
    relay_stall(receiver.relay, FROM_RTID, true);
    uint64_t before = rtic_callback_count(receiver.rti);
    set_by_stream(heading, "north");
    relay_release(sender.relay, TO_RTID);
    set(position, "here");
    while (rtic_callback_count(receiver.rti) == before)
        OK(rtic_tick, receiver.rti, RTIC_FOREVER);
    EXPECT_TEXT(&receiver.heard, "reflect %u %u=here;", drone.id, position.id);
    relay_stall(receiver.relay, FROM_RTID, false);
}

TEST(a_sender_that_never_ticks_gets_its_path)
{
    field_join((struct arrangement){0});
    OK(rtic_publish_interaction_class, sender.rti, beep);
    while (rtic_best_effort_path(sender.rti) != RTIC_PATH_DATAGRAMS)
        send_beep("high");
    ck_assert_uint_gt(read_counter(sender.rti, "own_datagrams_sent"), 0);
}

TEST(a_datagram_that_is_wrong_is_refused)
{
    field_open((struct arrangement){0});
    OK(rtic_send_interaction, sender.rti, beep, &(rtic_parameter_value){{999}, BYTES("high")}, 1, NULL);
    HEARD(sender, "refused sendInteraction 0 %s;", rtic_status_name(RTIC_E_INTERACTION_PARAMETER_NOT_DEFINED));
}

TEST_LOOP(forged_and_truncated_datagrams_are_ignored, DIRECTIONS)
{
    field_open((struct arrangement){.relayed = true});
    struct relay *relay = _i == TO_RTID ? sender.relay : receiver.relay;
    relay_treat(relay, _i, MANGLE);
    set(position, "forged");
    HEARD_NOTHING(receiver);
    relay_treat(relay, _i, PASS);
    set(position, "here");
    HEARD(receiver, "reflect %u %u=here;", drone.id, position.id);
}
