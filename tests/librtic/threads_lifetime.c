/* Starting the threaded mode, and every way in which it ends. */
#include <math.h>
#include <stdio.h>

#include "tests/librtic/scripted_pool.h"

FIXTURE(scripted_set_up, scripted_tear_down);

#define REFUSED(reason, ...)                                                                          \
    do {                                                                                              \
        GIVES(RTIC_E_INVALID_ARGUMENT, rtic_start_threads, rti, &(rtic_thread_options){__VA_ARGS__}); \
        ERROR_MENTIONS(rti, reason);                                                                  \
    } while (0)

TEST(bad_options_are_refused_by_name)
{
    REFUSED("lanes must not be NULL", .lane_count = 1);
    REFUSED("64 lanes", .lane_count = 65);
    REFUSED("least_priority", .lanes = (rtic_lane[]){{.least_priority = 3}, {.least_priority = 3}}, .lane_count = 2);
    REFUSED("max_threads", .lanes = &(rtic_lane){.static_threads = 3, .max_threads = 2}, .lane_count = 1);
    REFUSED("1024 threads", .lanes = &(rtic_lane){.static_threads = 1025}, .lane_count = 1);
    REFUSED("os_priority", .lanes = &(rtic_lane){.os_priority = 100}, .lane_count = 1);
    REFUSED("idle_timeout", .idle_timeout = NAN);
    REFUSED("max_queue_bytes", .queue_bytes = 2, .max_queue_bytes = 1);
    REFUSED("dscp", .dscp = 64);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_query_threads, rti, &(rtic_thread_report){0});
    OK(rtic_stop_threads, rti);

    OK(rtic_start_threads, rti, NULL);
    REFUSED("already", 0);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_query_lane, rti, 1, &(rtic_lane_report){0});
    ck_assert_int_eq(rtic_fd(rti), -1);

    rtic_connection *unconnected = rtic_new();
    GIVES(RTIC_E_NOT_CONNECTED, rtic_start_threads, unconnected, NULL);
    rtic_free(unconnected);
    GIVES(RTIC_E_OUT_OF_MEMORY, rtic_start_threads, NULL, NULL);
}

TEST(callbacks_pass_between_the_modes_in_order)
{
    char expected[256] = "";
    uint32_t id = 0;
    for (int round = 0; round < 10; round++) {
        for (int i = 0; i < 6; i++) {
            POST(.id = ++id);
            sprintf(expected + strlen(expected), "%u ", id);
        }
        await_arrival();
        if (round % 2 == 0)
            OK(rtic_start_threads, rti, NULL);
        else
            OK(rtic_stop_threads, rti);
    }
    OK(rtic_tick, rti, 0);
    ck_assert_str_eq(noted(), expected);
}

static struct latch exits;

static void hold_until_a_thread_ends(uint32_t id)
{
    if (id == 1)
        latch_raise_at_exit(&exits);
    if (id == 2)
        latch_await(&exits, 1);
    note_and_hold(id);
}

TEST(stopping_waits_for_a_running_callback_and_leaves_the_rest_to_the_tick)
{
    on_callback = hold_until_a_thread_ends;
    START_LANES({0}, {.least_priority = 5});
    POST(.id = 1, .subject = 2, .priority = 5);
    latch_await(&ended, 1);
    for (uint32_t id = 2; id <= 4; id++)
        POST(.id = id);
    await_arrival();
    latch_await(&begun, 2);
    OK(rtic_stop_threads, rti);
    ck_assert_str_eq(noted(), "1 2 ");
    OK(rtic_tick, rti, 0);
    ck_assert_str_eq(noted(), "1 2 3 4 ");
}

TEST(a_loss_is_reported_once_after_all_that_came_before)
{
    START_LANES({.static_threads = 2}, {.least_priority = 5});
    POST(.id = HELD, .priority = 5);
    POST(.id = 1);
    await_arrival();
    mock_close(&peer);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_wait_until_handled, rti);
    latch_raise(&gate);
    while (rtic_tick(rti, RTIC_FOREVER) == RTIC_OK)
        continue;
    ck_assert_str_eq(noted(), "100 1 ");
    GIVES(RTIC_E_ALREADY_CONNECTED, rtic_connect, rti, peer.address, NULL);
    ERROR_MENTIONS(rti, "rtic_stop_threads");
    OK(rtic_stop_threads, rti);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_tick, rti, 0);
    ck_assert_uint_eq(latch_count(&losses), 1);
}

TEST_LOOP(a_wait_for_a_grant_ends_with_its_time_or_the_connection, 2)
{
    if (_i)
        OK(rtic_start_threads, rti, NULL);
    OK(rtic_wait_for_grant, rti, 0);
    OK(rtic_time_advance_request, rti, rtic_float_time(1));
    GIVES(RTIC_E_TIMED_OUT, rtic_wait_for_grant, rti, 0);
    GIVES(RTIC_E_TIMED_OUT, rtic_wait_for_grant, rti, 1e-3);
    mock_close(&peer);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_wait_for_grant, rti, RTIC_FOREVER);
}

TEST(a_grant_is_awaited_until_its_callback_has_returned)
{
    OK(rtic_start_threads, rti, NULL);
    OK(rtic_time_advance_request, rti, rtic_float_time(HELD));
    POST(.kind = GRANT, .id = HELD);
    latch_await(&begun, 1);
    GIVES(RTIC_E_TIMED_OUT, rtic_wait_for_grant, rti, 0);
    latch_raise(&gate);
    OK(rtic_wait_for_grant, rti, RTIC_FOREVER);
    ck_assert_str_eq(noted(), "100 ");
}

TEST(nothing_is_delivered_after_a_malformed_callback)
{
    OK(rtic_start_threads, rti, NULL);
    POST(.id = HELD);
    mock_callback(&peer, CALLBACK_REFLECT_ATTRIBUTE_VALUES, SPAN("\x0a\x7f"));
    POST(.id = 1);
    await_arrival();
    latch_raise(&gate);
    latch_await(&losses, 1);
    ck_assert_str_eq(noted(), "100 ");
}

static void try_what_is_forbidden(uint32_t id)
{
    (void)id;
    const rtic_status forbidden = RTIC_E_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK;
    GIVES(forbidden, rtic_stop_threads, rti);
    GIVES(forbidden, rtic_start_threads, rti, NULL);
    GIVES(forbidden, rtic_tick, rti, 0);
    GIVES(forbidden, rtic_wait_for_grant, rti, 0);
    GIVES(forbidden, rtic_resign, rti, RTIC_RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST);
    GIVES(forbidden, rtic_disconnect, rti);
    OK(rtic_set_callbacks, rti, NULL, NULL);
}

TEST(a_callback_cannot_wait_for_itself)
{
    on_callback = try_what_is_forbidden;
    OK(rtic_start_threads, rti, NULL);
    POST(.id = 1);
    latch_await(&ended, 1);
}

static void free_beside_another(uint32_t id)
{
    latch_raise_at_exit(&exits);
    latch_await(&gate, 1);
    if (id == 1) {
        rtic_free(rti);
        latch_raise(&gate);
    }
    latch_await(&gate, 2);
    OK(rtic_flush, rti);
}

TEST(a_callback_may_free_the_connection_while_another_runs)
{
    on_callback = free_beside_another;
    START_LANES({.static_threads = 2});
    POST(.id = 1, .subject = 1);
    POST(.id = 2, .subject = 2);
    POST(.id = 3, .subject = 1);
    await_arrival();
    latch_await(&begun, 2);
    latch_raise(&gate);
    while (mock_read(&peer).header.type != FRAME_TERMINATE)
        continue;
    ck_assert_uint_eq(latch_count(&ended), 2);
    mock_close(&peer);
    latch_await(&exits, 2);
    ck_assert_uint_eq(latch_count(&begun), 2);
    rti = NULL;
}
