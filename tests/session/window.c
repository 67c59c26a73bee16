/* The window against a simulated receiver, on a simulated clock. */
#include "rtid/session/window.h"
#include "tests/support/pacing.h"

enum { MESSAGES = 40000 };

static const struct receiver {
    uint64_t handling, one_way; /* in microseconds */
    uint64_t frame;             /* if it handles callbacks only so often, and then those that have arrived */
} receivers[] = {{150, 20, 0}, {1, 20, 0}, {10, 500, 0}, {5000, 20, 0}, {100, 25000, 0}, {10, 20, 16000}};

TEST_LOOP(the_window_keeps_a_receiver_busy_with_a_short_queue, COUNT_OF(receivers))
{
    static uint64_t answered_at[MESSAGES];
    struct receiver receiver = receivers[_i];
    struct window window;
    window_init(&window, 0);
    uint64_t time = 0, free_at = 0, round = 0, queueing = 0, halfway = 0;
    for (uint32_t sent = 0, answered = 0; sent < MESSAGES; answered++) {
        for (; sent < MESSAGES && window_has_room(&window, 0); sent++) {
            window_sent(&window, sent + 1, 0, 0, time * MICROSECOND);
            uint64_t arrival = time + receiver.one_way;
            if (arrival > round)
                round = receiver.frame ? (arrival > free_at ? arrival : free_at) + receiver.frame : arrival;
            uint64_t start = round > free_at ? round : free_at;
            free_at = start + receiver.handling;
            answered_at[sent] = free_at + receiver.one_way;
            queueing += sent >= MESSAGES / 2 ? start - arrival : 0;
            halfway = sent == MESSAGES / 2 ? free_at : halfway;
        }
        time = answered_at[answered];
        window_acknowledge(&window, answered + 1, time * MICROSECOND);
        window_adapt(&window, true, time * MICROSECOND);
    }
    window_free(&window);
    double busy = MESSAGES / 2.0 * (double)receiver.handling / (double)(free_at - halfway);
    ck_assert_double_gt(busy, receiver.frame ? 0.2 : 0.8);
    ck_assert_uint_lt(queueing / (MESSAGES / 2),
                      3 * (receiver.handling + 2 * receiver.one_way + receiver.frame) + 2000);
}

TEST(a_delivery_that_just_catches_a_tick_does_not_shrink_the_window)
{
    const uint64_t frame = 16000 * MICROSECOND;
    struct window window;
    window_init(&window, 0);
    uint32_t sent = 0;
    for (uint64_t tick = frame; tick <= 6 * frame; tick += frame) {
        while (window_has_room(&window, 0))
            window_sent(&window, ++sent, 0, 0, tick - frame);
        window_sent(&window, ++sent, 9, tick - MICROSECOND, tick - MICROSECOND);
        for (uint32_t handled = sent - 1; handled <= sent; handled++) {
            window_acknowledge(&window, handled, tick);
            window_adapt(&window, true, tick);
        }
    }
    ck_assert_uint_ge(window.size, SMALLEST_WINDOW << 6);
    window_free(&window);
}
