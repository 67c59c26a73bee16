#include <poll.h>
#include <string.h>

#include "tests/sites/stage.h"
#include "tests/support/loopback.h"

FIXTURE(stage_open, stage_close);

static const rtic_setting settings[] = {{"ddm", "auto"}, {"ddm", "groups"}, {"priority.Truck", "7"}};

TEST_LOOP(each_gets_just_what_rtid_would_have_delivered, 3)
{
    stage_setting = &settings[_i];
    struct member *sender = join_at(EAST, ATTRIBUTES, 0), *both = join_at(EAST, ATTRIBUTES, 0);
    struct member *one = join_at(EAST, 1, 0), *elsewhere = join_at(EAST, ATTRIBUTES, 1), *siteless = join();
    member_watch(siteless, ATTRIBUTES, 0);
    rtic_object near = member_add_truck(sender, (int[]){0}, 1), far = member_add_truck(siteless, (int[]){1}, 1);
    AWAIT(both->discoveries == 1 && elsewhere->discoveries == 1);
    ck_assert(comes_through_nats(sender, near, both));
    ck_assert(comes_through_nats(siteless, far, elsewhere));
    AWAIT(one->reflections == 1 && siteless->reflections == 1);
    ck_assert_int_eq(both->values, 2);
    ck_assert_int_eq(one->values, 1);
    ck_assert_int_eq(elsewhere->reflections, 1);
    ck_assert_int_eq(sender->reflections, 0);
    ck_assert_uint_eq(counter_of(one, "own_site_reflections"), 1);
    ck_assert_uint_eq(counter_of(both, "own_datagrams_received"), 0);
}

TEST(an_update_in_several_groups_comes_once)
{
    struct member *sender = join(), *first = join_at(EAST, ATTRIBUTES, 2), *second = join_at(EAST, ATTRIBUTES, 3);
    struct member *broad = join_at(WEST, ATTRIBUTES, EVERY_GROUP);
    ck_assert(comes_through_nats(sender, member_add_truck(sender, (int[]){2, 3}, 2), broad));
    AWAIT(first->reflections == 1 && second->reflections == 1 && counter_of(broad, "own_duplicates_dropped") == 1);
    ck_assert_int_eq(broad->reflections, 1);
}

static json_int_t subscriptions_at(enum server leaf)
{
    json_t *report = server_report(leaf, "/connz");
    json_int_t count = json_sum(json_object_get(report, "connections"), "subscriptions");
    json_decref(report);
    return count;
}

/* One subscription is for its probes. */
TEST(nothing_is_lost_as_the_working_set_changes)
{
    struct member *sender = join(), *mover = join_at(EAST, ATTRIBUTES, 0);
    rtic_object trucks[GROUPS];
    for (int group = 0; group < GROUPS; group++)
        trucks[group] = member_add_truck(sender, &group, 1);
    static const int route[] = {1, 2, EVERY_GROUP, 3, 0};
    for (size_t i = 0; i < COUNT_OF(route); i++) {
        rtic_object truck = trucks[route[i] == EVERY_GROUP ? 0 : route[i]];
        member_move(mover, route[i]);
        comes_through_nats(sender, truck, mover);
        AWAIT(is_in_state(mover, RTIC_SITE_LISTENING) && subscriptions_at(EAST) == 2);
        ck_assert(comes_through_nats(sender, truck, mover));
    }
    member_must(mover, rtic_resign(mover->rti, RTIC_RESIGN_NO_ACTION));
    ck_assert(is_in_state(mover, RTIC_SITE_NONE));
    AWAIT(subscriptions_at(EAST) == 0);
}

TEST(it_works_in_threaded_mode)
{
    struct member *sender = join(), *receiver = join();
    member_must(receiver, rtic_start_threads(receiver->rti, NULL));
    member_watch(receiver, ATTRIBUTES, 0);
    member_must(receiver, rtic_join_site(receiver->rti, server_address(EAST), NULL));
    AWAIT(is_in_state(receiver, RTIC_SITE_LISTENING));
    ck_assert(comes_through_nats(sender, member_add_truck(sender, (int[]){0}, 1), receiver));
    member_must(receiver, rtic_resign(receiver->rti, RTIC_RESIGN_NO_ACTION));
}

TEST(it_wakes_a_users_event_loop)
{
    struct member *sender = join(), *receiver = join_at(EAST, ATTRIBUTES, 0);
    rtic_object truck = member_add_truck(sender, (int[]){0}, 1);
    ck_assert(comes_through_nats(sender, truck, receiver));
    for (int32_t number = member_report(sender, truck); receiver->latest != number;) {
        ck_assert_int_eq(poll(&(struct pollfd){.fd = rtic_fd(receiver->rti), .events = POLLIN}, 1, 3000), 1);
        member_must(receiver, rtic_tick(receiver->rti, 0));
    }
    ck_assert_uint_eq(counter_of(receiver, "own_site_reflections"), 2);
}

/* Its datagrams go to a socket that nobody reads. */
TEST_LOOP(it_works_where_udp_is_blocked, 3)
{
    stage_setting = &settings[_i];
    static char hole[LOOPBACK_TEXT_SIZE];
    loopback_socket(SOCK_DGRAM, hole);
    member_connect_options.datagram_address = hole;
    struct member *sender = join(), *receiver = join_at(EAST, ATTRIBUTES, 0);
    rtic_object truck = member_add_truck(sender, (int[]){0}, 1);
    AWAIT(receiver->discoveries == 1);
    ck_assert(comes_through_nats(sender, truck, receiver));
    ck_assert_int_ne(rtic_best_effort_path(receiver->rti), RTIC_PATH_DATAGRAMS);
}

static void call_both(struct member *const both[2], rtic_status (*call)(rtic_connection *, bool))
{
    for (int i = 0; i < 2; i++)
        member_must(both[i], call(both[i]->rti, true));
    for (int i = 0; i < 2; i++) {
        member_must(both[i], rtic_wait_until_handled(both[i]->rti));
        member_must(both[i], rtic_tick(both[i]->rti, 0));
    }
}

TEST_LOOP(after_a_restore_updates_come_in_datagrams_until_the_site_is_joined_again, 3)
{
    stage_setting = &settings[_i];
    struct member *sender = join(), *receiver = join_at(EAST, ATTRIBUTES, 0), *both[] = {sender, receiver};
    rtic_object truck = member_add_truck(sender, (int[]){0}, 1);
    ck_assert(comes_through_nats(sender, truck, receiver));
    member_must(sender, rtic_request_save(sender->rti, "s", rtic_no_time()));
    for (int i = 0; i < 2; i++)
        member_must(both[i], rtic_save_begun(both[i]->rti));
    call_both(both, rtic_save_complete);
    ck_assert(comes_through_nats(sender, truck, receiver));
    member_must(sender, rtic_request_restore(sender->rti, "s"));
    call_both(both, rtic_restore_complete);
    ck_assert(is_in_state(receiver, RTIC_SITE_NONE));

    AWAIT(rtic_best_effort_path(sender->rti) == RTIC_PATH_DATAGRAMS &&
          rtic_best_effort_path(receiver->rti) == RTIC_PATH_DATAGRAMS);
    member_must(receiver, rtic_wait_until_handled(receiver->rti));
    uint64_t sent = counter_of(sender, "own_datagrams_sent"), received = counter_of(receiver, "own_datagrams_received");
    ck_assert(!comes_through_nats(sender, truck, receiver));
    ck_assert_uint_eq(counter_of(sender, "own_datagrams_sent"), sent + 1);
    ck_assert_uint_eq(counter_of(receiver, "own_datagrams_received"), received + 1);

    member_must(receiver, rtic_set_map_corners(receiver->rti, (rtic_point){0, 0}, (rtic_point){GROUPS, 1}));
    member_watch(receiver, ATTRIBUTES, 0);
    member_must(receiver, rtic_join_site(receiver->rti, server_address(EAST), NULL));
    AWAIT(is_in_state(receiver, RTIC_SITE_LISTENING));
    ck_assert(comes_through_nats(sender, truck, receiver));
}

TEST(a_federate_without_datagrams_is_told_that_it_needs_them)
{
    member_connect_options.no_datagrams = true;
    struct member *member = join();
    ck_assert_int_eq(rtic_join_site(member->rti, server_address(EAST), NULL), RTIC_E_INVALID_ARGUMENT);
    ck_assert_ptr_nonnull(strstr(rtic_error_text(member->rti), "sites need datagrams"));
}

TEST(a_federate_joins_one_site)
{
    struct member *member = join_at(EAST, ATTRIBUTES, 0);
    ck_assert_int_eq(rtic_join_site(member->rti, server_address(WEST), NULL), RTIC_E_INVALID_ARGUMENT);
    ck_assert_ptr_nonnull(strstr(rtic_error_text(member->rti), "has joined a site already"));
    ck_assert(is_in_state(member, RTIC_SITE_LISTENING));
}
