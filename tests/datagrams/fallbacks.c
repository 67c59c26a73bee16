/* When TCP takes over. */
#include <arpa/inet.h>
#include <signal.h>
#include <unistd.h>

#include "tests/datagrams/field.h"

FIXTURE(NULL, field_stop);

static void assert_carried_by_streams(void)
{
    set(position, "here");
    send_beep("high");
    HEARD(receiver, "reflect %u %u=here;receive %u %u=high;", drone.id, position.id, beep.id, pitch.id);
    ck_assert_uint_eq(read_counter(sender.rti, "own_datagrams_sent") + read_counter(sender.rti, "datagrams_sent"), 0);
}

static const struct arrangement without[] = {
    {.no_datagrams = true},
    {.flags = (const char *const[]){"--datagrams", "off", NULL}},
    {.relayed = true, .treatment = DROP},
};

TEST_LOOP(datagrams_are_turned_off_or_blocked, sizeof without / sizeof *without)
{
    field_join(without[_i]);
    field_declare();
    assert_carried_by_streams();
    ck_assert_int_eq(rtic_best_effort_path(sender.rti), without[_i].relayed ? RTIC_PATH_NEGOTIATING : RTIC_PATH_TCP);
}

TEST(rtid_goes_on_if_its_udp_port_is_taken)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int stream = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), udp = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    setsockopt(stream, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)); /* reserves the port, and lets rtid have it */
    ck_assert_int_eq(bind(stream, (struct sockaddr *)&address, sizeof address), 0);
    getsockname(stream, (struct sockaddr *)&address, &(socklen_t){sizeof address});
    ck_assert_int_eq(bind(udp, (struct sockaddr *)&address, sizeof address), 0);
    char listen[DAEMON_ADDRESS_SIZE];
    snprintf(listen, sizeof listen, "127.0.0.1:%u", ntohs(address.sin_port));
    field_join((struct arrangement){.flags = (const char *const[]){"--listen", listen, NULL}});
    field_declare();
    assert_carried_by_streams();
    ck_assert_int_eq(rtic_best_effort_path(sender.rti), RTIC_PATH_TCP);
    close(stream);
    close(udp);
}

TEST(a_federate_that_uses_nothing_best_effort_gets_no_path)
{
    field_join((struct arrangement){0});
    int descriptors[] = {rtic_fd(sender.rti), rtic_fd(receiver.rti)};
    OK(rtic_publish_attributes, sender.rti, drone_class, &status, 1);
    OK(rtic_subscribe_attributes, receiver.rti, drone_class, &status, 1, NULL);
    OK(rtic_register_object, sender.rti, drone_class, NULL, &drone);
    set(status, "fine");
    HEARD(receiver, "discover %u as %u;reflect %u %u=fine;", drone.id, drone_class.id, drone.id, status.id);
    ck_assert_int_eq(rtic_fd(sender.rti), descriptors[0]);
    ck_assert_int_eq(rtic_fd(receiver.rti), descriptors[1]);
}

TEST(oversized_and_timestamped_values_take_the_stream)
{
    field_open((struct arrangement){0});
    set_by_stream(position, "large");
    OK(rtic_update_attribute_values, sender.rti, drone, &(rtic_attribute_value){position, BYTES("timed")}, 1,
       &(rtic_send_options){.time = rtic_float_time(2)});
    HEARD(receiver, "reflect %u %u=large #;reflect %u %u=timed @2.0;", drone.id, position.id, drone.id, position.id);
    ck_assert_uint_eq(read_counter(sender.rti, "own_datagrams_sent") + read_counter(sender.rti, "datagrams_sent"), 0);
}

TEST(a_value_that_is_lost_settles_by_the_stream)
{
    field_open((struct arrangement){.relayed = true});
    OK(rtic_enable_settling, sender.rti, drone_class, &position, 1, 0.001);
    relay_treat(sender.relay, TO_RTID, DROP);
    relay_treat(receiver.relay, FROM_RTID, DROP);
    set(position, "rest");
    while (read_counter(sender.rti, "own_settling_updates") == 0)
        OK(rtic_tick, sender.rti, 0.001);
    HEARD(receiver, "reflect %u %u=rest;", drone.id, position.id);
    ck_assert_uint_eq(read_counter(sender.rti, "own_datagrams_sent"), 1);
}

TEST(a_newer_value_aborts_a_settling_one_that_waits_for_the_stream)
{
    enum { COUNT = 1000 };
    static const char text[1000];
    rtic_object drones[COUNT];
    rtic_attribute_value value = {.value = {text, sizeof text}};
    field_join((struct arrangement){.relayed = true});
    setsockopt(rtic_fd(sender.rti), SOL_SOCKET, SO_SNDBUF, &(int){4096}, sizeof(int));
    value.attribute = position;
    OK(rtic_publish_attributes, sender.rti, drone_class, &position, 1);
    OK(rtic_enable_settling, sender.rti, drone_class, NULL, 0, 1e-9);
    for (int i = 0; i < COUNT; i++)
        OK(rtic_register_object, sender.rti, drone_class, NULL, &drones[i]);
    await_path(&sender);
    relay_treat(sender.relay, TO_RTID, DROP);
    kill(rtid.pid, SIGSTOP);
    for (int i = 0; i < COUNT; i++)
        OK(rtic_update_attribute_values, sender.rti, drones[i], &value, 1, NULL);
    OK(rtic_tick, sender.rti, 0);
    ck_assert(rtic_pending(sender.rti) & RTIC_PENDING_OUTPUT);
    ck_assert(rtic_sleep_limit(sender.rti) == RTIC_FOREVER);
    OK(rtic_update_attribute_values, sender.rti, drones[COUNT - 1], &value, 1, NULL);
    kill(rtid.pid, SIGCONT);
    while (rtic_pending(sender.rti) || rtic_sleep_limit(sender.rti) < RTIC_FOREVER)
        OK(rtic_tick, sender.rti, 0.001);
    ck_assert_uint_eq(read_counter(sender.rti, "own_settling_updates"), COUNT);
}

TEST(causal_classes_take_the_stream)
{
    field_join((struct arrangement){.setting = &(rtic_setting){"order", "causal"}});
    field_declare();
    assert_carried_by_streams();
    ck_assert_int_eq(rtic_best_effort_path(receiver.rti), RTIC_PATH_TCP);
}

TEST(a_constrained_federate_gets_them_in_order_with_its_grant)
{
    field_open((struct arrangement){0});
    OK(rtic_enable_time_constrained, receiver.rti);
    HEARD(receiver, "constrained 0.0;");
    set(heading, "north");
    HEARD_NOTHING(receiver);
    OK(rtic_time_advance_request, receiver.rti, rtic_float_time(1));
    HEARD(receiver, "reflect %u %u=north;grant 1.0;", drone.id, heading.id);
    ck_assert_uint_eq(read_counter(sender.rti, "datagrams_sent"), 0);
}

TEST_LOOP(a_path_that_falls_silent_is_given_up_until_it_is_proved_again, DIRECTIONS)
{
    field_open((struct arrangement){.relayed = true});
    struct player *cut_off = _i == TO_RTID ? &sender : &receiver;
    relay_treat(cut_off->relay, _i, DROP);
    while (receiver.heard.text[0] == '\0') {
        set(position, "here");
        OK(rtic_tick, receiver.rti, 0.01);
    }
    ck_assert_int_eq(rtic_best_effort_path(cut_off->rti), RTIC_PATH_NEGOTIATING);
    relay_treat(cut_off->relay, _i, PASS);
    await_path(cut_off);
    settle();
    uint64_t before =
        read_counter(sender.rti, "datagrams_received") + read_counter(receiver.rti, "own_datagrams_received");
    set(position, "there");
    settle();
    ck_assert_uint_eq(read_counter(sender.rti, "datagrams_received") +
                          read_counter(receiver.rti, "own_datagrams_received"),
                      before + 2);
}

TEST(a_bad_datagram_address_is_named)
{
    field_join((struct arrangement){0});
    rtic_connection *rti = rtic_new();
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_connect, rti, rtid.address,
          &(rtic_connect_options){.datagram_address = "127.0.0.1:99999"});
    ERROR_MENTIONS(rti, "127.0.0.1:99999");
    rtic_free(rti);
}
