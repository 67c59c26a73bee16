/* The engine, in cases small enough to follow. */
#include "rtid/causal/causal.h"
#include "tests/support/suite.h"

static struct causal_order order;
static struct causal_member *aircraft, *tank, *observer;

static void begin(void)
{
    causal_order_init(&order);
    aircraft = causal_join(&order);
    tank = causal_join(&order);
    observer = causal_join(&order);
}

static void end(void)
{
    causal_resign(aircraft);
    causal_resign(tank);
    causal_resign(observer);
    causal_order_free(&order);
}

FIXTURE(begin, end);

static bool is_ready(struct causal_delivery *delivery)
{
    return causal_awaited(delivery)->count == 0;
}

static struct causal_delivery *send_to(struct causal_member *sender, struct causal_member *destination)
{
    struct causal_delivery *delivery;
    causal_send(sender, &destination, 1, &delivery);
    return delivery;
}

/* Delivers it to `near`, and returns the delivery to the observer. */
static struct causal_delivery *send_to_both(struct causal_member *sender, struct causal_member *near)
{
    struct causal_delivery *deliveries[2];
    causal_send(sender, (struct causal_member *[]){near, observer}, 2, deliveries);
    ck_assert(is_ready(deliveries[0]));
    causal_deliver(deliveries[0]);
    return deliveries[1];
}

TEST(the_papers_observer_sees_the_aircraft_fire_before_the_tank_is_hit)
{
    struct causal_delivery *fire = send_to_both(aircraft, tank), *hit = send_to_both(tank, aircraft);
    ck_assert(is_ready(fire));
    ck_assert(!is_ready(hit));
    causal_deliver(fire);
    ck_assert(is_ready(hit));
}

TEST(a_message_does_not_wait_for_one_that_its_sender_had_not_received)
{
    struct causal_delivery *fire[2];
    causal_send(aircraft, (struct causal_member *[]){tank, observer}, 2, fire);
    ck_assert(is_ready(send_to(tank, observer)));
}

TEST(a_cause_is_passed_on_by_a_message_that_the_observer_does_not_get)
{
    send_to(aircraft, observer);
    causal_deliver(send_to(aircraft, tank));
    ck_assert(!is_ready(send_to(tank, observer)));
}

TEST(the_barrier_holds_direct_dependencies_only)
{
    send_to_both(aircraft, tank);
    struct causal_delivery *hit = send_to_both(tank, aircraft), *report = send_to(aircraft, observer);
    ck_assert_uint_eq(report->cause_count, 1);
    ck_assert_ptr_eq(causal_direct_causes(report)->delivery, hit);
    ck_assert_uint_eq(aircraft->barrier.count, 1);
}

TEST(a_long_chain_of_dropped_messages_stands_in_for_its_cause)
{
    struct causal_delivery *first = send_to(aircraft, observer);
    for (int i = 0; i < 100000; i++)
        causal_drop(send_to(aircraft, observer));
    struct causal_delivery *last = send_to(aircraft, observer);
    ck_assert(!is_ready(last));
    causal_deliver(first);
    ck_assert(is_ready(last));
}

TEST(a_newcomer_is_not_taken_for_one_who_has_resigned)
{
    struct causal_delivery *fire = send_to(aircraft, observer), *warning = send_to(aircraft, tank);
    causal_resign(aircraft);
    aircraft = causal_join(&order);
    causal_deliver(send_to(aircraft, tank));
    causal_deliver(warning);
    struct causal_delivery *hit = send_to(tank, observer);
    ck_assert(!is_ready(hit));
    causal_deliver(fire);
    ck_assert(is_ready(hit));
}

TEST(memory_does_not_grow_with_messages_or_with_members_that_have_gone)
{
    for (int i = 0; i < 1000; i++) {
        struct causal_delivery *fire = send_to_both(aircraft, tank), *hit = send_to_both(tank, aircraft);
        send_to(observer, aircraft);
        causal_resign(aircraft);
        aircraft = causal_join(&order);
        causal_deliver(fire);
        causal_deliver(hit);
    }
    ck_assert_uint_le(order.slots.count, 4);
    ck_assert(causal_is_idle(&order));
    ck_assert_uint_le(tank->time.count, 4);
    ck_assert_uint_le(tank->barrier.capacity + observer->barrier.capacity, 8);
}
