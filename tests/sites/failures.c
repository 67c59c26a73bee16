/* Servers that stop or hang, and credentials. */
#include <signal.h>
#include <string.h>

#include "proto/nats/link.h"
#include "tests/sites/stage.h"

FIXTURE(NULL, stage_close);

static const struct {
    enum server server;
    const char *reason;
} stops[] = {{HUB, "rtid cannot publish"}, {EAST, "it has lost its leaf"}};

TEST_LOOP(delivery_falls_back_while_a_server_is_stopped, 2)
{
    stage_open();
    struct member *sender = join(), *receiver = join_at(EAST, ATTRIBUTES, 0);
    rtic_object truck = member_add_truck(sender, (int[]){0}, 1);
    ck_assert(comes_through_nats(sender, truck, receiver));
    server_kill(stops[_i].server);
    AWAIT(is_in_state(receiver, RTIC_SITE_FALLBACK));
    ck_assert(is_logged("falls back from NATS to rtid") && is_logged(stops[_i].reason));
    ck_assert(!comes_through_nats(sender, truck, receiver));
    server_start(stops[_i].server);
    AWAIT(is_in_state(receiver, RTIC_SITE_LISTENING));
    ck_assert(is_logged("hears rtid through NATS again"));
    ck_assert(comes_through_nats(sender, truck, receiver));
}

/* Both ends stay connected, as when the line between the hub and a leaf fails. What was held up comes late. */
TEST_LOOP(what_a_hung_hub_lets_go_follows_no_newer_value_or_removal, 2)
{
    stage_open();
    struct member *sender = join(), *receiver = join_at(EAST, ATTRIBUTES, 0);
    rtic_object truck = member_add_truck(sender, (int[]){0}, 1);
    ck_assert(comes_through_nats(sender, truck, receiver));
    ck_assert_int_eq(kill(server_pid(HUB), SIGSTOP), 0);
    member_report(sender, truck);
    AWAIT(is_in_state(receiver, RTIC_SITE_FALLBACK));
    ck_assert(is_logged("it does not answer probes through its leaf"));
    if (_i == 0)
        ck_assert(!comes_through_nats(sender, truck, receiver));
    else
        member_must(sender, rtic_delete_object(sender->rti, truck, NULL));
    member_must(sender, rtic_wait_until_handled(sender->rti));
    member_must(receiver, rtic_wait_until_handled(receiver->rti));
    ck_assert_int_eq(kill(server_pid(HUB), SIGCONT), 0);
    AWAIT(is_in_state(receiver, RTIC_SITE_LISTENING));
    ck_assert_uint_eq(counter_of(receiver, "own_stale_dropped"), 1);
    ck_assert_int_eq(receiver->reflections, _i == 0 ? 2 : 1);
}

TEST(a_link_counts_as_down_while_too_much_waits_for_a_hung_hub)
{
    stage_open();
    struct link_text news;
    struct nats_link *link = nats_link_open(server_address(HUB), NULL, &news);
    nats_link_await_attempt(link);
    ck_assert(nats_link_is_up(link, NULL));
    ck_assert_int_eq(kill(server_pid(HUB), SIGSTOP), 0);
    static const uint8_t message[64 << 10];
    for (int count = 0; count < 2000 && nats_link_is_up(link, &news); count++)
        nats_link_publish(link, "flood", span_of(message, sizeof message));
    ck_assert_int_eq(kill(server_pid(HUB), SIGCONT), 0);
    ck_assert_ptr_nonnull(strstr(news.text, "not keeping up"));
    AWAIT(nats_link_is_up(link, NULL));
    nats_link_close(link);
}

static const char users[] =
    "authorization { users: [{ user: rti, password: \"s3cret:@\" }, { user: url, password: s3cret },\n"
    "  { user: site, password: s3cret, permissions: { publish: { deny: \">\" }, subscribe: \"rtid.>\" } },\n"
    "  { user: blind, password: s3cret, permissions: { subscribe: \"rtid.*.*.probe.>\" } }] }";

static rtic_status join_site_with(struct member *member, const char *credentials)
{
    struct sentence file = servers_write_file("credentials", credentials);
    return rtic_join_site(member->rti, server_address(EAST), &(rtic_site_options){.credentials_file = file.text});
}

static void start_rtid_with(const char *credentials)
{
    struct sentence text = {0};
    sentence_add(&text, "[rtid]\nnats = %s\nnats-credentials = secret\n", server_address(HUB));
    servers_write_file("secret", credentials);
    struct sentence file = servers_write_file("rtid.ini", text.text);
    stage_start_rtid((const char *[]){"--log-level", "debug", "--config", file.text, NULL});
}

static void expect_refusal(struct member *member, rtic_status status, rtic_status expected, const char *text)
{
    const char *error = rtic_error_text(member->rti);
    ck_assert_msg(status == expected && strstr(error, text) && !strstr(error, "s3cret"), "%d: %s", status, error);
    ck_assert(is_in_state(member, RTIC_SITE_NONE));
}

TEST(credentials_come_from_files)
{
    servers_start(users);
    start_rtid_with("\xEF\xBB\xBFrti:s3cret:@\r\n\r\n");
    struct member *sender = join(), *receiver = join();
    member_watch(receiver, ATTRIBUTES, 0);
    expect_refusal(receiver, join_site_with(receiver, "site:not-s3cret"), RTIC_E_CONNECTION_FAILED, "Authentication");
    expect_refusal(receiver, join_site_with(receiver, "site\ns3cret\n"), RTIC_E_INVALID_ARGUMENT, "one line");
    expect_refusal(receiver, rtic_join_site(receiver->rti, "nats://a:s3cret@", NULL), RTIC_E_INVALID_ARGUMENT,
                   "HOST:PORT");
    member_must(receiver, join_site_with(receiver, "site:s3cret\n"));
    AWAIT(is_in_state(receiver, RTIC_SITE_LISTENING));
    ck_assert(comes_through_nats(sender, member_add_truck(sender, (int[]){0}, 1), receiver));
    ck_assert(!is_logged("s3cret"));
}

TEST(a_password_in_the_address_is_used_and_not_logged)
{
    servers_start(users);
    struct sentence url = {0};
    sentence_add(&url, "nats://url:s3cret@%s", server_address(HUB));
    stage_start_rtid((const char *[]){"--log-level", "debug", "--nats", url.text, NULL});
    AWAIT(is_logged(": connected"));
    ck_assert(!is_logged("s3cret"));
}

TEST(a_token_is_passed_on)
{
    servers_start("authorization { token: s3cret }");
    start_rtid_with("s3cret\n");
    AWAIT(is_logged(": connected"));
}

/* These servers ask for nothing, so the seed, which is all zeros, only has to be read and to sign. */
TEST(a_creds_file_may_have_been_saved_on_windows)
{
    servers_start("");
    start_rtid_with("\xEF\xBB\xBF-----BEGIN NATS USER JWT-----\r\na.b.c\r\n------END NATS USER JWT------\r\n\r\n"
                    "-----BEGIN USER NKEY SEED-----\r\nSUAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAEQ\r\n");
    AWAIT(is_logged("NATS at"));
    ck_assert(is_logged(": connected"));
}

TEST(rtid_delivers_by_itself_if_the_hub_refuses_it)
{
    servers_start(users);
    start_rtid_with("rti:not-s3cret");
    struct member *sender = join(), *receiver = join();
    member_watch(receiver, ATTRIBUTES, 0);
    member_must(receiver, join_site_with(receiver, "site:s3cret"));
    AWAIT(is_logged("Authentication"));
    ck_assert(!comes_through_nats(sender, member_add_truck(sender, (int[]){0}, 1), receiver));
    ck_assert(!is_logged("s3cret"));
}

TEST(a_federate_that_may_not_hear_its_groups_is_never_switched_over)
{
    servers_start(users);
    start_rtid_with("rti:s3cret:@");
    AWAIT(is_logged(": connected"));
    struct member *sender = join(), *receiver = join();
    member_watch(receiver, ATTRIBUTES, 0);
    member_must(receiver, join_site_with(receiver, "blind:s3cret"));
    AWAIT(is_logged("falls back"));
    ck_assert(!is_logged("hears rtid"));
    ck_assert(!comes_through_nats(sender, member_add_truck(sender, (int[]){0}, 1), receiver));
}

TEST(an_rtid_without_nats_says_so)
{
    servers_start("");
    stage_start_rtid(NULL);
    struct member *member = join();
    expect_refusal(member, rtic_join_site(member->rti, server_address(EAST), NULL), RTIC_E_INVALID_ARGUMENT,
                   "rtid was started without --nats");
}
