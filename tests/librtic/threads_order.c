/* What may overtake what in the pool. */
#include <sched.h>
#include <stdatomic.h>

#include "scenarios/common/random.h"
#include "tests/librtic/scripted_pool.h"

FIXTURE(scripted_set_up, scripted_tear_down);

static void occupy_the_only_thread(void)
{
    OK(rtic_start_threads, rti, NULL);
    POST(.id = HELD, .subject = 99);
    latch_await(&begun, 1);
}

static void expect_order(unsigned count, const char *order)
{
    await_arrival();
    latch_raise(&gate);
    latch_await(&ended, count + 1);
    ck_assert_str_eq(noted() + strlen("100 "), order);
}

TEST(the_most_urgent_goes_first_and_equals_in_order_of_arrival)
{
    occupy_the_only_thread();
    const uint32_t priorities[] = {0, 2, 9, 2, 0, 9};
    for (uint32_t i = 0; i < 6; i++)
        POST(.id = i + 1, .subject = i + 1, .priority = priorities[i]);
    expect_order(6, "3 6 2 4 1 5 ");
}

TEST(an_object_keeps_its_order_and_its_discovery_inherits)
{
    occupy_the_only_thread();
    POST(.id = 1, .priority = 5);
    POST(.kind = DISCOVERY, .id = 2);
    POST(.kind = REFLECTION, .id = 3, .priority = 1);
    POST(.kind = REFLECTION, .id = 4, .subject = 2, .priority = 1);
    POST(.kind = REMOVAL, .id = 5, .priority = 9);
    expect_order(5, "2 3 5 1 4 ");
}

TEST(a_directed_interaction_keeps_the_order_of_its_target)
{
    occupy_the_only_thread();
    POST(.kind = DIRECTED, .id = 1, .subject = 2, .priority = 1);
    POST(.kind = REFLECTION, .id = 2, .priority = 1);
    POST(.kind = DIRECTED, .id = 3, .priority = 9);
    expect_order(3, "2 3 1 ");
}

TEST_LOOP(a_directed_interaction_keeps_timestamp_and_causal_order, 2)
{
    occupy_the_only_thread();
    POST(.id = 1, .priority = 5);
    POST(.kind = REFLECTION, .id = 2, .subject = 2, .priority = 1, .causal = _i == 0, .timestamp = _i == 1);
    POST(.kind = DIRECTED, .id = 3, .subject = 3, .priority = 9, .causal = _i == 0, .timestamp = _i == 1);
    expect_order(3, "2 3 1 ");
}

TEST(nothing_overtakes_an_ownership_callback)
{
    occupy_the_only_thread();
    POST(.kind = ACQUISITION, .id = 1);
    POST(.id = 2, .subject = 2, .priority = 9);
    expect_order(2, "1 2 ");
}

TEST(interactions_of_a_class_keep_their_order_for_each_sender)
{
    occupy_the_only_thread();
    POST(.id = 1, .sender = 1, .priority = 1);
    POST(.id = 2, .sender = 2, .priority = 1);
    POST(.id = 3, .sender = 2, .priority = 9);
    expect_order(3, "2 3 1 ");
}

TEST_LOOP(an_urgent_message_waits_for_its_own_order_only, 2)
{
    occupy_the_only_thread();
    POST(.id = 1, .subject = 1, .priority = 5, .causal = _i == 1, .timestamp = _i == 0);
    POST(.kind = REFLECTION, .id = 2, .subject = 2, .priority = 1);
    POST(.kind = REMOVAL, .id = 3, .subject = 2, .priority = 1, .causal = _i == 0, .timestamp = _i == 1);
    POST(.id = 4, .subject = 3, .priority = 9, .causal = _i == 0, .timestamp = _i == 1);
    expect_order(4, "2 3 4 1 ");
}

TEST(nothing_passes_a_grant_in_either_direction)
{
    occupy_the_only_thread();
    POST(.id = 1, .subject = 1, .priority = 1);
    POST(.kind = GRANT, .id = 2);
    POST(.id = 3, .subject = 2, .priority = 1);
    POST(.id = 4, .subject = 3, .priority = 9);
    expect_order(4, "1 2 4 3 ");
}

TEST(a_cause_moves_to_the_lane_of_its_urgent_effect)
{
    START_LANES({0}, {.least_priority = 5});
    POST(.id = HELD, .subject = 99);
    latch_await(&begun, 1);
    POST(.id = 1, .subject = 1, .priority = 1);
    POST(.id = 2, .subject = 2, .priority = 1, .causal = true);
    POST(.id = 3, .subject = 3, .priority = 9, .causal = true);
    latch_await(&ended, 2);
    ck_assert_str_eq(noted(), "2 3 ");
    latch_raise(&gate);
}

enum { MESSAGES = 600 };
static struct message script[MESSAGES];
static atomic_bool finished[MESSAGES];
static atomic_uint violations, overtakings;

static bool must_precede(const struct message *a, const struct message *b)
{
    if (a->kind == GRANT || b->kind == GRANT || (a->timestamp && b->timestamp) || (a->causal && b->causal))
        return true;
    if (a->kind == INTERACTION || b->kind == INTERACTION)
        return a->kind == b->kind && a->subject == b->subject && a->sender == b->sender;
    return a->subject == b->subject;
}

static void judge(uint32_t id)
{
    latch_await(&gate, 1);
    for (uint32_t earlier = 0; earlier < id; earlier++) {
        if (!finished[earlier])
            ++*(must_precede(&script[earlier], &script[id]) ? &violations : &overtakings);
    }
    sched_yield();
    violations += atomic_exchange(&finished[id], true);
}

TEST_LOOP(seeded_traffic_keeps_every_promise, 8)
{
    struct random random = {_i};
    for (uint32_t id = 0; id < MESSAGES; id++) {
        struct message *message = &script[id];
        *message = (struct message){.id = id, .subject = random_between(&random, 1, _i % 2 ? 6 : 200)};
        message->kind = random_between(&random, 0, 40) == 0 ? GRANT : (enum kind)random_between(&random, 0, GRANT - 1);
        message->sender = random_between(&random, 1, 3);
        message->priority = random_between(&random, 0, 10);
        message->timestamp = message->kind != DISCOVERY && random_between(&random, 0, 6) == 0;
        message->causal = message->kind != DISCOVERY && random_between(&random, 0, 6) == 0;
    }
    on_callback = judge;
    START_LANES({.max_threads = 3}, {.least_priority = 4, .static_threads = 2}, {.least_priority = 8});
    for (uint32_t id = 0; id < MESSAGES; id++) {
        post(script[id]);
        if (id == MESSAGES / 2) {
            await_arrival();
            latch_raise(&gate);
        }
    }
    latch_await(&ended, MESSAGES);
    ck_assert_uint_eq(violations, 0);
    ck_assert_uint_gt(overtakings, 0);
}
