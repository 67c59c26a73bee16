/* Lanes, the bound on the queue, deadlines, and what is asked of the operating system. */
#include <linux/capability.h>
#include <netinet/in.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/librtic/scripted_pool.h"

FIXTURE(scripted_set_up, scripted_tear_down);

static rtic_lane_report lane_report(size_t lane)
{
    rtic_lane_report report;
    OK(rtic_query_lane, rti, lane, &report);
    return report;
}

static rtic_thread_report thread_report(void)
{
    rtic_thread_report report;
    OK(rtic_query_threads, rti, &report);
    return report;
}

static void await_quiet(void)
{
    while (rtic_pending(rti))
        OK(rtic_tick, rti, RTIC_FOREVER);
}

static void expect_priority_of_id(uint32_t id)
{
    ck_assert_uint_eq(event_priority, id % HELD);
    note_and_hold(id);
}

TEST(an_urgent_lane_runs_beside_a_stuck_one)
{
    on_callback = expect_priority_of_id;
    START_LANES({.least_priority = 2}, {.least_priority = 5});
    POST(.id = HELD + 1, .priority = 1);
    latch_await(&begun, 1);
    POST(.id = 4, .subject = 2, .priority = 4);
    POST(.kind = REFLECTION, .id = 5, .priority = 5);
    POST(.kind = REMOVAL, .id = 7, .priority = 7);
    latch_await(&ended, 2);
    latch_raise(&gate);
    await_quiet();
    ck_assert_str_eq(noted(), "5 7 101 4 ");
    ck_assert_uint_eq(lane_report(0).callbacks, 2);
    ck_assert_uint_eq(lane_report(1).callbacks, 2);
}

static uint32_t next_acknowledgement(enum callback_outcome outcome)
{
    struct mock_frame frame = mock_read(&peer);
    ck_assert_uint_eq(frame.header.type, FRAME_CALLBACK_RESPONSE);
    uint32_t number = 0;
    ck_assert(envelope_open(span_after(frame.content, sizeof(uint32_t)), &number, &(byte_span){0}));
    ck_assert_uint_eq(number, outcome);
    return load_u32(frame.content.data);
}

TEST(callbacks_are_acknowledged_once_handled_even_past_a_stuck_one)
{
    START_LANES({0}, {.least_priority = 5});
    uint32_t first = peer.next_sequence;
    POST(.id = 1, .priority = 1);
    POST(.id = HELD, .priority = 1);
    POST(.id = 2, .priority = 1);
    ck_assert_uint_eq(next_acknowledgement(CALLBACK_SUCCEEDED), first);
    POST(.id = 3, .subject = 2, .priority = 5);
    POST(.id = 4, .priority = 1);
    ck_assert_uint_eq(next_acknowledgement(CALLBACK_HANDLED_OUT_OF_TURN), first + 3);
    latch_raise(&gate);
    while (next_acknowledgement(CALLBACK_SUCCEEDED) != first + 4)
        continue;
}

static struct latch exits;

static void hold_and_report_exit(uint32_t id)
{
    if (id >= HELD)
        latch_raise_at_exit(&exits);
    note_and_hold(id);
}

TEST(threads_start_on_demand_up_to_the_maximum_and_end_when_idle)
{
    on_callback = hold_and_report_exit;
    rtic_lane lane = {.static_threads = 2, .max_threads = 4};
    OK(rtic_start_threads, rti, &(rtic_thread_options){.lanes = &lane, .lane_count = 1, .idle_timeout = 1e-3});
    ck_assert_uint_eq(lane_report(0).threads, 2);
    for (uint32_t i = 1; i <= 6; i++)
        POST(.id = i <= 4 ? HELD : i, .subject = i);
    await_arrival();
    latch_await(&begun, 4);
    ck_assert_uint_eq(lane_report(0).threads, 4);
    latch_raise(&gate);
    latch_await(&exits, 2);
    latch_await(&ended, 6);
    ck_assert_uint_eq(lane_report(0).threads, 2);
    ck_assert_uint_eq(lane_report(0).peak_threads, 4);
}

enum { FLOOD = 200, LARGE = 32 << 10, BOUND = 64 << 10, ONE_READ = 256 << 10 };

static void *flood(void *unused)
{
    for (int i = 0; i < FLOOD; i++)
        POST(.id = 1, .padding = LARGE);
    return unused;
}

static void dawdle(uint32_t id)
{
    (void)id;
    for (volatile int i = 0; i < 100000; i++)
        continue;
}

TEST(the_queue_is_bounded)
{
    on_callback = dawdle;
    OK(rtic_start_threads, rti, &(rtic_thread_options){.queue_bytes = BOUND});
    flood(NULL);
    latch_await(&ended, FLOOD);
    await_quiet();
    ck_assert_uint_ge(thread_report().peak_queued_bytes, BOUND);
    ck_assert_uint_le(thread_report().peak_queued_bytes, BOUND + ONE_READ);
    ck_assert_uint_eq(thread_report().queued_bytes, 0);
}

static rtic_status status_in_callback;

static void call_and_wait(uint32_t id)
{
    if (id == HELD)
        status_in_callback = rtic_wait_until_handled(rti);
}

TEST(a_callback_gets_an_answer_that_lies_beyond_the_bound)
{
    on_callback = call_and_wait;
    OK(rtic_start_threads, rti, &(rtic_thread_options){.queue_bytes = BOUND});
    POST(.id = HELD);
    flood(NULL);
    answer_heartbeat();
    latch_await(&ended, FLOOD + 1);
    ck_assert_int_eq(status_in_callback, RTIC_OK);
}

static void *flood_and_answer(void *unused)
{
    flood(NULL);
    answer_heartbeat();
    return unused;
}

TEST(so_does_a_thread_for_which_a_callback_waits)
{
    OK(rtic_start_threads, rti, &(rtic_thread_options){.queue_bytes = BOUND});
    POST(.id = HELD);
    pthread_t thread = start_thread(flood_and_answer, NULL);
    OK(rtic_wait_until_handled, rti);
    latch_raise(&gate);
    pthread_join(thread, NULL);
    latch_await(&ended, FLOOD + 1);
}

TEST(past_the_maximum_the_connection_is_lost_with_the_reason)
{
    on_callback = call_and_wait;
    OK(rtic_start_threads, rti, &(rtic_thread_options){.queue_bytes = LARGE, .max_queue_bytes = LARGE});
    POST(.id = HELD);
    POST(.id = 1, .padding = LARGE);
    latch_await(&losses, 1);
    ck_assert_int_eq(status_in_callback, RTIC_E_CONNECTION_LOST);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_flush, rti);
    ERROR_MENTIONS(rti, "max_queue_bytes");
}

static void expect_deadlines(uint32_t least, uint32_t most, uint64_t messages, uint64_t missed)
{
    rtic_deadline_report report;
    OK(rtic_query_deadlines, rti, least, most, &report);
    ck_assert_uint_eq(report.messages, messages);
    ck_assert_uint_eq(report.missed, missed);
    ck_assert(missed > 0 ? report.worst_lateness >= 2 && report.worst_lateness < 200 : report.worst_lateness == 0);
}

TEST_LOOP(missed_deadlines_are_counted_by_priority_in_both_modes, 2)
{
    if (_i)
        OK(rtic_start_threads, rti, NULL);
    POST(.id = 1, .priority = 3, .deadline = 1000000000);
    POST(.kind = REFLECTION, .id = 2, .priority = 3, .deadline = 1000, .waited = 2001000);
    POST(.kind = REMOVAL, .id = 3, .priority = 7, .deadline = 1000000000, .waited = 5);
    POST(.id = 4, .priority = 8, .waited = 9000000);
    while (rtic_callback_count(rti) < 4)
        OK(rtic_tick, rti, RTIC_FOREVER);
    expect_deadlines(3, 3, 2, 1);
    expect_deadlines(4, UINT32_MAX, 1, 0);
    expect_deadlines(0, 7, 3, 1);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_query_deadlines, rti, 2, 1, &(rtic_deadline_report){0});
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_query_deadlines, rti, 1, 2, NULL);
}

TEST_LOOP(time_in_the_callback_counts_against_the_deadline, 2)
{
    on_callback = dawdle;
    if (_i)
        OK(rtic_start_threads, rti, NULL);
    POST(.id = 1, .priority = 1, .deadline = 1);
    while (rtic_callback_count(rti) < 1)
        OK(rtic_tick, rti, RTIC_FOREVER);
    rtic_deadline_report report;
    OK(rtic_query_deadlines, rti, 1, 1, &report);
    ck_assert_uint_eq(report.missed, 1);
}

static int policy;
static sigset_t blocked;

static void inspect_thread(uint32_t id)
{
    (void)id;
    policy = sched_getscheduler(0);
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
}

static void give_up_real_time(void)
{
    struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
    struct __user_cap_data_struct none[2] = {{0}};
    ck_assert_int_eq(syscall(SYS_capset, &header, none), 0);
    ck_assert_int_eq(setrlimit(RLIMIT_RTPRIO, &(struct rlimit){0}), 0);
}

TEST_LOOP(the_report_says_whether_the_system_granted_the_priority, 2)
{
    if (_i)
        give_up_real_time();
    on_callback = inspect_thread;
    START_LANES({.os_priority = 1});
    POST(.id = 1);
    latch_await(&ended, 1);
    ck_assert(!_i || policy != SCHED_FIFO);
    rtic_thread_report report = thread_report();
    ck_assert_int_eq(report.os_priorities_applied, policy == SCHED_FIFO);
    ck_assert_int_eq(lane_report(0).os_priority, policy == SCHED_FIFO);
    ck_assert_int_eq(strstr(report.not_permitted, "SCHED_FIFO priority 1: ") != NULL, policy != SCHED_FIFO);
}

TEST(signals_are_blocked_in_the_pool_and_not_in_its_starter)
{
    on_callback = inspect_thread;
    OK(rtic_start_threads, rti, NULL);
    POST(.id = 1);
    latch_await(&ended, 1);
    ck_assert(sigismember(&blocked, SIGINT) && sigismember(&blocked, SIGUSR1));
    inspect_thread(0);
    ck_assert(!sigismember(&blocked, SIGUSR1));
}

static int traffic_class(int fd)
{
    int value;
    ck_assert_int_eq(getsockopt(fd, IPPROTO_IP, IP_TOS, &value, &(socklen_t){sizeof value}), 0);
    return value;
}

TEST(packets_are_marked_while_the_threads_run)
{
    int fd = rtic_fd(rti);
    OK(rtic_start_threads, rti, &(rtic_thread_options){.dscp = 46});
    ck_assert(thread_report().dscp_applied && !thread_report().os_priorities_applied);
    ck_assert_str_eq(thread_report().not_permitted, "");
    ck_assert_int_eq(traffic_class(fd), 0xb8);
    OK(rtic_stop_threads, rti);
    ck_assert_int_eq(traffic_class(fd), 0);
}
