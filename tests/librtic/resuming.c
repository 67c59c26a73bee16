/* Connections that are cut, between librtic and a real rtid. */
#include <poll.h>

#include "librtic/connection.h"
#include "tests/librtic/certificate.h"
#include "tests/librtic/cutter.h"
#include "tests/librtic/world.h"

enum { LARGEST_TAG = 40000 };

struct party {
    rtic_connection *rti;
    struct cutter cutter;
    atomic_uint received;
    atomic_uint losses;
    uint32_t count; /* to send */
    uint32_t largest;
};

static struct party parties[2];
static const rtic_create_options *creation;

static size_t size_of_shot(uint32_t number, uint32_t largest)
{
    return number % 16 == 0 ? largest : sizeof number + number % 50;
}

static void on_fire(const rtic_interaction *event, void *context)
{
    struct party *party = context;
    uint32_t number = party->received;
    if (event->tag.size != size_of_shot(number, party->largest) || load_u32(event->tag.data) != number)
        ck_abort_msg("shot %u came in place of %u", load_u32(event->tag.data), number);
    party->received++;
}

static void on_loss(const rtic_reason_event *event, void *context)
{
    (void)event;
    ((struct party *)context)->losses++;
}

static void join_through_cutter(struct party *party, const char *name, const char *authorities, uint64_t seed)
{
    char address[DAEMON_ADDRESS_SIZE];
    *party = (struct party){.rti = rtic_new(), .largest = LARGEST_TAG};
    cutter_start(&party->cutter, authorities ? rtid.tls_address : rtid.address, seed);
    snprintf(address, sizeof address, "%s%s", authorities ? "tls://" : "", party->cutter.front.address);
    OK(rtic_set_callbacks, party->rti, &(rtic_callbacks){.receive_interaction = on_fire, .connection_lost = on_loss},
       party);
    OK(rtic_connect, party->rti, address,
       &(rtic_connect_options){.tls_authorities = authorities, .datagram_address = rtid.address});
    rtic_create_federation(party->rti, "World", WORLD_FOM, 1, creation);
    OK(rtic_join, party->rti, "World", name, NULL);
    OK(rtic_get_interaction_class_handle, party->rti, "Fire", &fire);
    OK(rtic_publish_interaction_class, party->rti, fire);
    OK(rtic_subscribe_interaction_class, party->rti, fire, NULL);
}

static void begin(const char *resume_timeout, bool with_tls)
{
    struct certificate certificate = with_tls ? certificate_for("IP:127.0.0.1", 1) : (struct certificate){0};
    rtid = daemon_start((const char *[]){"--resume-timeout", resume_timeout, with_tls ? "--tls-listen" : NULL,
                                         "127.0.0.1:0", "--tls-certificate", certificate.path, "--tls-key",
                                         certificate.key_path, NULL});
    join_through_cutter(&parties[0], "a", with_tls ? certificate.path : NULL, 1);
    join_through_cutter(&parties[1], "b", with_tls ? certificate.path : NULL, 2);
}

static void end(void)
{
    for (int i = 0; i < 2; i++) {
        parties[i].cutter.mean_bytes = 0;
        rtic_free(parties[i].rti);
        cutter_stop(&parties[i].cutter);
    }
    daemon_stop(&rtid);
}

FIXTURE(NULL, end);

static void shoot_number(const struct party *party, uint32_t number)
{
    uint8_t tag[LARGEST_TAG] = {0};
    store_u32(tag, number);
    OK(rtic_send_interaction, party->rti, fire, NULL, 0,
       &(rtic_send_options){.tag = {tag, size_of_shot(number, party->largest)}});
}

/* Both parties have the same count. */
static void *shoot_and_listen(void *argument)
{
    struct party *party = argument;
    for (uint32_t i = 0; i < party->count; i++) {
        shoot_number(party, i);
        if (i % 100 == 99 && party->cutter.mean_bytes)
            OK(rtic_get_dimension_handle, party->rti, "x", &(rtic_dimension){0});
    }
    OK(rtic_wait_until_handled, party->rti);
    while (party->received < party->count)
        OK(rtic_tick, party->rti, RTIC_FOREVER);
    OK(rtic_wait_until_handled, party->rti);
    return NULL;
}

static void exchange_shots(uint32_t count)
{
    parties[0].count = parties[1].count = count;
    pthread_t other = start_thread(shoot_and_listen, &parties[1]);
    shoot_and_listen(&parties[0]);
    pthread_join(other, NULL);
    for (int i = 0; i < 2; i++)
        ck_assert_uint_eq(parties[i].received, count);
}

/* rtid takes any number, so the test can move the count to just before its wrap. */
static void approach_wrap(rtic_connection *rti)
{
    OK(rtic_wait_until_handled, rti);
    rti->session.next_sequence = INT32_MAX - 200;
    OK(rtic_wait_until_handled, rti);
}

static void open_datagram_path(rtic_connection *rti)
{
    OK(rtic_change_interaction_transportation, rti, fire, (rtic_transportation){TRANSPORTATION_BEST_EFFORT});
    await_datagram_path(rti);
    OK(rtic_change_interaction_transportation, rti, fire, (rtic_transportation){TRANSPORTATION_RELIABLE});
    OK(rtic_wait_until_handled, rti);
}

TEST_LOOP(cuts_at_random_bytes_lose_repeat_and_reorder_nothing, 6)
{
    const rtic_create_options with_lanes = {.settings = &(rtic_setting){"priority.Fire", "1"}, .setting_count = 1};
    bool threaded = _i % 2, with_tls = _i / 2 == 1, with_path_and_lanes = _i / 2 == 2;
    creation = with_path_and_lanes ? &with_lanes : NULL;
    begin("10", with_tls);
    for (int i = 0; i < 2; i++) {
        if (with_path_and_lanes)
            open_datagram_path(parties[i].rti);
        else
            approach_wrap(parties[i].rti);
        if (threaded)
            OK(rtic_start_threads, parties[i].rti, NULL);
        parties[i].cutter.mean_bytes = 60000;
        cutter_cut_now(&parties[i].cutter);
    }
    exchange_shots(400);
    for (int i = 0; i < 2; i++) {
        ck_assert_uint_gt(rtic_resume_count(parties[i].rti), 10);
        ck_assert_uint_eq(parties[i].losses, 0);
    }
}

TEST_LOOP(two_federates_that_flood_each_other_without_ticking_do_not_deadlock, 2)
{
    begin("10", _i);
    exchange_shots(12000); /* 30 MB each way, which is more than rtid and the sockets hold */
}

TEST(a_federate_that_only_sends_forgets_what_has_arrived)
{
    begin("10", false);
    OK(rtic_unsubscribe_interaction_class, parties[1].rti, fire);
    const struct sent_frames *sent = &parties[0].rti->session.sent;
    uint64_t before = sent->forgotten + 2;
    for (int i = 0; i < 1000; i++) /* less than it would keep without receipts */
        shoot_number(&parties[0], 0);
    ck_assert_uint_gt(sent->forgotten, before + 100);
}

TEST(an_event_loop_of_the_users_own_is_woken_for_each_step)
{
    begin("10", false);
    rtic_connection *rti = parties[0].rti;
    parties[0].cutter.refuses = true;
    cutter_cut_now(&parties[0].cutter);
    shoot_number(&parties[1], 0);
    for (int wakings = 0; parties[0].received == 0 || rtic_resume_count(rti) == 0; wakings++) {
        parties[0].cutter.refuses = wakings < 10;
        ck_assert_int_eq(poll(&(struct pollfd){.fd = rtic_fd(rti), .events = POLLIN}, 1, -1), 1);
        OK(rtic_tick, rti, 0);
    }
    ck_assert_int_eq(poll(&(struct pollfd){.fd = rtic_fd(rti), .events = POLLIN}, 1, 0), 0);
}

static void await_loss(struct party *party, const char *reason)
{
    rtic_status status;
    while ((status = rtic_tick(party->rti, RTIC_FOREVER)) == RTIC_OK)
        continue;
    ck_assert_int_eq(status, RTIC_E_CONNECTION_LOST);
    ERROR_MENTIONS(party->rti, reason);
    ck_assert_uint_eq(party->losses, 1);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_wait_until_handled, party->rti);
}

TEST_LOOP(when_rtid_dies_the_connection_is_lost, 4)
{
    begin("0.1", _i & 1);
    if (_i & 2)
        OK(rtic_start_threads, parties[0].rti, NULL);
    daemon_kill(&rtid);
    await_loss(&parties[0], "could not be resumed within 0.1 s");
    rtic_status status;
    while ((status = rtic_send_interaction(parties[1].rti, fire, NULL, 0, NULL)) == RTIC_OK)
        continue;
    ck_assert_int_eq(status, RTIC_E_CONNECTION_LOST);
}

TEST(when_rtid_stops_or_has_been_restarted_the_federate_need_not_wait)
{
    begin("1000", false);
    OK(rtic_resign, parties[1].rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_disconnect, parties[1].rti);
    struct daemon first = rtid;
    daemon_kill(&rtid);
    rtid = daemon_start((const char *[]){"--listen", first.address, "--resume-timeout", "1000", NULL});
    await_loss(&parties[0], "rtid no longer has it");
    OK(rtic_connect, parties[1].rti, rtid.address, NULL);
    daemon_stop(&rtid);
    await_loss(&parties[1], "rtid is stopping");
}

TEST(a_federate_that_cannot_come_back_in_time_is_resigned)
{
    begin("0.1", false);
    OK(rtic_enable_time_regulation, parties[0].rti, rtic_integer_time(1));
    OK(rtic_enable_time_constrained, parties[1].rti);
    OK(rtic_wait_until_handled, parties[1].rti);
    OK(rtic_tick, parties[1].rti, 0);
    OK(rtic_time_advance_request, parties[1].rti, rtic_integer_time(5));
    cutter_cut_now(&parties[0].cutter);
    OK(rtic_wait_for_grant, parties[1].rti, RTIC_FOREVER);
    await_loss(&parties[0], "has given the federate up");
}
