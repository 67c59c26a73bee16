/* What rtid-object-manager does for the federates that use it. */
#include <math.h>
#include <string.h>

#include "tests/terrain/support.h"

FIXTURE(land_set_up, land_tear_down);

#define VILLAGE HEADER "mill,building,590,100,80\nbarn,building,590,105,10\noak,tree,602,105,50\nfar,tree,400,900,5\n"

enum { HOUSES = 700 };

static void damage(struct user *user, struct damage damage)
{
    OK(exchange_send_damage(&user->exchange, &damage, rtic_no_time()));
}

static void add(struct user *user, struct static_object object)
{
    OK(exchange_send_object(&user->exchange, STATIC_ADDITION, &object, rtic_no_time()));
}

static void expect_object(const struct cell_view *cell, const char *name, double strength, int64_t version)
{
    ck_assert_double_eq(sighted(cell, name)->strength, strength);
    ck_assert_int_eq(sighted(cell, name)->version, version);
}

/* All in the first cell. */
static const char *town(void)
{
    static char table[HOUSES * 32] = HEADER;
    for (int i = 0; i < HOUSES; i++)
        sprintf(strchr(table, '\0'), "house-%d,house,10,%d,9\n", i, i);
    return table;
}

TEST(damage_reaches_across_cells_and_managers_and_stops_at_zero)
{
    create_land("X", RTIC_FLOAT64_TIME);
    struct command *first = start_ready_manager(VILLAGE, "--managers 2 --share 1");
    struct command *second = start_ready_manager(VILLAGE, "--managers 2 --share 2");
    struct user *user = join_user("user");
    ck_assert_uint_eq(fetch(user, 1)->count, 3);
    ck_assert_uint_eq(fetch(user, 2)->count, 1);
    damage(user, (struct damage){{{590, 100}, 13}, .amount = 12.5}); /* The oak is exactly at the rim. */
    damage(user, (struct damage){{{590, 100}, 13}, .amount = 1, .target = "barn"});
    damage(user, (struct damage){{{590, 100}, 13}, .amount = 1, .target = "mill"});
    AWAIT(user, user->changes == 4);
    for (int pass = 0; pass < 2; pass++) { /* As the changes have it, and then as the answers do. */
        expect_object(&user->cells[1], "mill", 66.5, 3);
        expect_object(&user->cells[1], "barn", 0, 2);
        expect_object(&user->cells[1], "far", 5, 1);
        expect_object(&user->cells[2], "oak", 37.5, 2);
        fetch(user, 1);
        fetch(user, 2);
    }
    expect_output(stop_manager(first), "objects 3, shared cells 0, groups 2 of 4");
    expect_output(first, "received 6, ignored 0, changes 3, answers 3");
    expect_output(stop_manager(second), "received 6, ignored 0, changes 1, answers 3");
}

TEST(only_the_asker_is_answered_and_only_the_cells_manager_hears)
{
    create_land("X", RTIC_FLOAT64_TIME);
    struct command *first = start_ready_manager(VILLAGE, "--managers 2 --share 1");
    struct command *second = start_ready_manager(VILLAGE, "--managers 2 --share 2");
    struct user *asker = join_user("asker"), *bystander = join_user("bystander");
    fetch(asker, 1);
    ck_assert_uint_eq(fetch(bystander, 0)->count, 0);
    ck_assert_uint_eq(bystander->answers, 1);
    stop_manager(first);
    expect_output(stop_manager(second), "received 0,");
}

TEST(three_managers_share_a_dense_cell_and_each_object_has_one)
{
    create_land("X", RTIC_FLOAT64_TIME);
    const char *table = town();
    struct command *managers[] = {start_ready_manager(table, "--dense 699 --managers 3 --share 1"),
                                  start_ready_manager(table, "--dense 699 --managers 3 --share 2"),
                                  start_ready_manager(table, "--dense 699 --managers 3 --share 3")};
    struct user *user = join_user("user");
    add(user, (struct static_object){{20, 20}, 3, .name = "tank", .kind = "wreck"});
    const struct cell_view *cell = fetch(user, 0);
    ck_assert_uint_eq(cell->count, HOUSES + 1);
    ck_assert_uint_eq(user->changes, 1);
    ck_assert_uint_eq(user->repeated, 0);
    ck_assert_uint_eq(cell->share_count, 3);
    for (size_t i = 0; i < COUNT_OF(managers); i++) {
        ck_assert_uint_gt(cell->received[i], HOUSES / 4);
        expect_output(stop_manager(managers[i]), "shared cells 1,");
    }
}

TEST(a_long_answer_comes_in_parts)
{
    create_land("X", RTIC_FLOAT64_TIME);
    struct command *manager = start_ready_manager(town(), "");
    struct user *user = join_user("user");
    ck_assert_uint_eq(fetch(user, 0)->count, HOUSES);
    ck_assert_uint_eq(user->answers, 3);
    stop_manager(manager);
}

TEST(a_wreck_is_added_to_an_empty_cell_once)
{
    create_land("X", RTIC_FLOAT64_TIME);
    struct command *manager = start_ready_manager(HEADER, "--managers 2 --share 2");
    struct user *user = join_user("user");
    ck_assert_uint_eq(fetch(user, 3)->count, 0);
    add(user, (struct static_object){{1000, 20}, 30, .version = 77, .name = "Überrest", .kind = "wreck"});
    AWAIT(user, user->changes == 1);
    expect_object(&user->cells[3], "Überrest", 30, 1);
    add(user, (struct static_object){{1001, 20}, 99, .name = "Überrest", .kind = "wreck"});
    damage(user, (struct damage){{{1000, 20}, 0}, .amount = 10});
    expect_object(fetch(user, 3), "Überrest", 20, 2);
    ck_assert_uint_eq(user->cells[3].count, 1);
    expect_output(stop_manager(manager), "ignores a StaticAddition from user: its cell already has an object of that");
}

TEST(bad_messages_are_reported_and_change_nothing)
{
    create_land("X", RTIC_FLOAT64_TIME);
    struct command *manager = start_ready_manager(VILLAGE, "");
    struct user *user = join_user("user");
    for (size_t i = 0; i < STATIC_CHANGE; i++) {
        rtic_parameter_value cut = {user->exchange.contents[i], {"abc", 3}};
        OK(rtic_send_interaction(user->rti, user->exchange.classes[i], &cut, 1, NULL));
        OK(rtic_send_interaction(user->rti, user->exchange.classes[i], NULL, 0, NULL));
    }
    damage(user, (struct damage){{{590, 100}, 50}, .amount = -1});
    damage(user, (struct damage){{{590, 100}, 50}, .amount = NAN});
    add(user, (struct static_object){{1, 1}, 1, .kind = "nameless"});
    OK(exchange_send_request(&user->exchange, &(struct cell_request){{CELLS, 0}, 1}, (rtic_point){0}, rtic_no_time()));
    ck_assert_uint_eq(fetch(user, 1)->count, 3);
    expect_output(stop_manager(manager), "received 11, ignored 10, changes 0, answers 1");
    expect_output(manager, "ignores a StaticCellRequest from user: the map has no such cell");
}

TEST(a_manager_shows_itself_passes_synchronization_points_and_resigns)
{
    create_land("X", RTIC_FLOAT64_TIME);
    struct user *user = join_user("user");
    struct command *manager = start_manager(VILLAGE, "--managers 3 --share 2");
    AWAIT(user, user->managers == 1);
    OK(rtic_request_object_update(user->rti, user->manager, &user->exchange.manager_share, 1, NULL));
    AWAIT(user, user->share.count == 3);
    ck_assert_uint_eq(user->share.number, 2);
    OK(rtic_register_synchronization_point(user->rti, "go", NULL, 0, NULL));
    AWAIT(user, user->points_reached == 1);
    stop_manager(manager);
    AWAIT(user, user->managers == 0);
    OK(rtic_resign(user->rti, RTIC_RESIGN_NO_ACTION));
    OK(rtic_destroy_federation(user->rti, "land"));
}

static void advance(struct user *user, double time)
{
    OK(rtic_time_advance_request(user->rti, rtic_float_time(time)));
    AWAIT(user, !rtic_awaiting_grant(user->rti));
}

static void enter_time(struct user *user)
{
    OK(rtic_enable_time_regulation(user->rti, rtic_float_time(1)));
    AWAIT(user, !rtic_awaiting_grant(user->rti));
    OK(rtic_enable_asynchronous_delivery(user->rti));
    OK(rtic_enable_time_constrained(user->rti));
    AWAIT(user, !rtic_awaiting_grant(user->rti));
}

TEST(managers_follow_logical_time_from_the_first_regulator_to_the_last)
{
    create_land("X", RTIC_FLOAT64_TIME);
    struct command *first = start_manager(VILLAGE, "--lookahead 0.5 --managers 2 --share 1");
    struct command *second = start_manager(VILLAGE, "--lookahead 0.5 --managers 2 --share 2");
    command_await_output(first, "is waiting for a federate to regulate time");
    command_await_output(second, "is waiting for a federate to regulate time");
    struct user *user = join_user("user");
    enter_time(user);
    AWAIT(user, user->managers == 2);
    OK(exchange_send_damage(&user->exchange, &(struct damage){{{590, 100}, 1}, .amount = 5}, rtic_float_time(7)));
    ask(user, 1, rtic_float_time(3));
    advance(user, 7.25);
    ck_assert_double_eq(user->heard_time.float64, 3.5);
    expect_object(&user->cells[1], "mill", 80, 1);
    advance(user, 7.5);
    expect_object(&user->cells[1], "mill", 75, 2);

    expect_object(fetch(join_user("timeless"), 1), "mill", 75, 2);
    OK(rtic_resign(user->rti, RTIC_RESIGN_NO_ACTION));
    expect_output(command_finish(first, 0), "resigns, as logical time has ended");
    command_finish(second, 0);
}

TEST(a_manager_joins_logical_time_in_mid_run)
{
    create_land("X", RTIC_INTEGER64_TIME);
    struct user *user = join_user("user");
    enter_time(user);
    advance(user, 100);
    struct command *manager = start_manager(VILLAGE, "--lookahead 2");
    AWAIT(user, user->managers == 1);
    ask(user, 2, rtic_integer_time(101));
    advance(user, 103);
    ck_assert_int_eq(user->heard_time.integer64, 103);
    expect_object(&user->cells[2], "oak", 50, 1);
    stop_manager(manager);
}
