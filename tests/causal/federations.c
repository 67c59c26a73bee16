/* Causal order through whole federations, in which Chat is urgent and the observer is behind. */
#include "tests/causal/support.h"

static struct actor *aircraft, *tank, *observer;

FIXTURE(world_begin, world_end);

static struct actor *join_in(const char *name)
{
    struct actor *actor = join(name);
    publish_interaction(actor, "Ping");
    publish_interaction(actor, "Chat");
    return actor;
}

static void join_all(void)
{
    aircraft = join_in("aircraft");
    tank = join_in("tank");
    observer = join_in("observer");
    subscribe_interaction(observer, "Chat", 0);
}

static void begin(const char *order)
{
    configure("order", order);
    configure("priority.Chat", "5");
    join_all();
}

static void hear_pings(void)
{
    subscribe_interaction(tank, "Ping", 0);
    subscribe_interaction(observer, "Ping", 0);
}

static void fall_behind(void)
{
    interact(tank, "Chat", "Text=a", 0, UNTIMED);
    interact(tank, "Chat", "Text=b", 0, UNTIMED);
    EXPECT(observer, "receive Chat Text=a; receive Chat Text=b");
}

static void fire(void)
{
    interact(aircraft, "Ping", "Note=fire", 0, UNTIMED);
}

static void hit(void)
{
    interact(tank, "Chat", "Text=hit", 0, UNTIMED);
}

static void expect_observer_to_see(const char *expected)
{
    catch_up(observer);
    EXPECT(observer, expected);
    ck_assert(causal_is_idle(engine()));
}

#define FIRE "receive Ping Note=fire"
#define HIT "receive Chat Text=hit"

TEST_LOOP(the_hit_overtakes_the_fire_only_in_receive_order, 2)
{
    begin(_i ? "causal" : "receive");
    hear_pings();
    fall_behind();
    fire();
    hit();
    expect_observer_to_see(_i ? FIRE "; " HIT : HIT "; " FIRE);
}

TEST_LOOP(only_causal_classes_are_ordered, 2)
{
    configure("order.Chat", "causal");
    configure("order.Ping", _i ? "causal" : "receive");
    begin(_i ? "receive" : "causal");
    hear_pings();
    fall_behind();
    fire();
    hit();
    expect_observer_to_see(_i ? FIRE "; " HIT : HIT "; " FIRE);
}

TEST(a_cause_inherits_the_priority_and_the_rest_is_overtaken)
{
    begin("causal");
    struct actor *bystander = join_in("bystander");
    hear_pings();
    subscribe_attributes(observer, "Vehicle", "Name", 0);
    uint32_t truck = spawn_tank(bystander, "truck", 0);
    EXPECT(observer, "discover truck Vehicle");
    fall_behind();
    update(bystander, truck, "Name=idle", UNTIMED);
    fire();
    hit();
    expect_observer_to_see(FIRE "; " HIT "; reflect truck Name=idle");
}

TEST_LOOP(a_message_outside_the_tanks_region_is_no_cause, 2)
{
    begin("causal");
    subscribe_interaction(tank, "Ping", create_region(tank, (struct box){0, 10, 0, 10}));
    subscribe_interaction(observer, "Ping", 0);
    fall_behind();
    uint32_t x = _i ? 9 : 10;
    interact(aircraft, "Ping", "Note=fire", create_region(aircraft, (struct box){x, x + 1, 0, 1}), UNTIMED);
    hit();
    expect_observer_to_see(_i ? FIRE "; " HIT : HIT "; " FIRE);
}

TEST_LOOP(an_update_is_a_cause_only_for_those_who_get_one_of_its_attributes, 2)
{
    begin("causal");
    subscribe_attributes(tank, "Vehicle", "Heading", 0);
    subscribe_attributes(observer, "Vehicle", "Name", 0);
    uint32_t jet = spawn_tank(aircraft, "jet", 0);
    EXPECT(observer, "discover jet Vehicle");
    fall_behind();
    update(aircraft, jet, _i ? "Name=x Heading=y" : "Name=x", UNTIMED);
    hit();
    expect_observer_to_see(_i ? "reflect jet Name=x; " HIT : HIT "; reflect jet Name=x");
}

TEST(a_cause_counts_only_once_it_has_entered_the_senders_stream)
{
    begin("causal");
    hear_pings();
    subscribe_interaction(tank, "Chat", 0);
    fall_behind();
    interact(observer, "Chat", "Text=c", 0, UNTIMED);
    interact(observer, "Chat", "Text=d", 0, UNTIMED);
    fire();
    EXPECT(tank, "receive Chat Text=c; receive Chat Text=d");
    hit();
    catch_up(tank);
    expect_observer_to_see(HIT "; " FIRE);
}

TEST(a_cause_outlives_its_sender_and_the_subscription)
{
    begin("causal");
    hear_pings();
    fall_behind();
    fire();
    resign(aircraft, RESIGN_DELETE);
    unsubscribe_interaction(observer, "Ping", 0);
    hit();
    expect_observer_to_see(FIRE "; " HIT);
}

TEST(a_removal_is_a_cause)
{
    begin("causal");
    subscribe_attributes(tank, "Vehicle", "Name", 0);
    subscribe_attributes(observer, "Vehicle", "Name", 0);
    uint32_t jet = spawn_tank(aircraft, "jet", 0);
    EXPECT(observer, "discover jet Vehicle");
    fall_behind();
    delete_object(aircraft, jet, UNTIMED);
    hit();
    expect_observer_to_see("remove jet; " HIT);
}

TEST(a_removal_that_waited_for_logical_time_still_carries_its_causes)
{
    begin("causal");
    subscribe_interaction(observer, "Ping", 0);
    subscribe_attributes(tank, "Vehicle", "Position", 0);
    regulate(aircraft, 1);
    constrain(tank);
    uint32_t jet = spawn_tank(aircraft, "jet", 0);
    update(aircraft, jet, "Position=p", 2);
    request_advance(aircraft, 5);
    fall_behind();
    fire();
    delete_object(aircraft, jet, UNTIMED);
    resign(aircraft, RESIGN_DELETE);
    request_advance(tank, 4);
    catch_up(tank);
    EXPECT(tank, "discover jet Vehicle; reflect jet Position=p @2; remove jet; grant 4");
    hit();
    expect_observer_to_see(FIRE "; " HIT);
}

TEST(held_messages_keep_their_order_across_one_that_is_deleted_locally)
{
    begin("causal");
    subscribe_interaction(observer, "Ping", 0);
    subscribe_attributes(tank, "Vehicle", "Name", 0);
    subscribe_attributes(observer, "Vehicle", "Name", 0);
    uint32_t jet = spawn_tank(aircraft, "jet", 0);
    EXPECT(observer, "discover jet Vehicle");
    constrain(observer);
    fire();
    update(aircraft, jet, "Name=x", UNTIMED);
    hit();
    MUST(observer, CALL_LOCAL_DELETE_OBJECT_INSTANCE, HANDLE(boxed(jet)));
    EXPECT(observer, "discover jet Vehicle");
    MUST(observer, CALL_ENABLE_ASYNCHRONOUS_DELIVERY, NOTHING);
    expect_observer_to_see(FIRE "; " HIT);
}

static Hla__Traffic *chat_traffic(void)
{
    Hla__Traffic *traffic = new_message(&hla__traffic__descriptor);
    traffic->interaction_class = interaction_class("Chat");
    traffic->period = 1000;
    traffic->worst_case_time = 10;
    return traffic;
}

/* The lanes come between the two, or go between them and come back. */
TEST_LOOP(held_messages_keep_their_order_as_lanes_come_and_go, 2)
{
    configure("order", "causal");
    join_all();
    hear_pings();
    constrain(observer);
    if (_i)
        MUST(tank, CALL_DESCRIBE_TRAFFIC, chat_traffic());
    fire();
    if (_i)
        MUST(tank, CALL_WITHDRAW_TRAFFIC, chat_traffic());
    hit();
    MUST(tank, CALL_DESCRIBE_TRAFFIC, chat_traffic());
    hit();
    MUST(observer, CALL_ENABLE_ASYNCHRONOUS_DELIVERY, NOTHING);
    expect_observer_to_see(FIRE "; " HIT "; " HIT);
}

TEST(a_resigning_observer_leaves_nothing_behind)
{
    begin("causal");
    hear_pings();
    constrain(observer);
    fire();
    hit();
    ck_assert(!causal_is_idle(engine()));
    actor_drop(observer);
    ck_assert(causal_is_idle(engine()));
}

/* With and without lanes, for a client with and without extensions. */
TEST_LOOP(a_federate_sees_receive_order_and_its_own_tag, 4)
{
    bool lanes = _i & 1, extensions = _i & 2;
    configure("order", "causal");
    configure("priority.Chat", lanes ? "5" : "0");
    join_all();
    observer->session->peer.has_extensions = extensions;
    uint64_t before = engine()->now;
    MUST(tank, CALL_SEND_INTERACTION_WITH_TIME,
         &(Hla__Send){.subject = interaction_class("Chat"), .tag = text_span("mine"), .time = boxed_time(3)});
    const Hla__Delivery *delivery = observer->callbacks.items[observer->callbacks_taken].arguments;
    ck_assert_int_eq(delivery->has_causal_order, extensions);
    EXPECT(observer, "receive Chat #mine @3 (ro)");
    ck_assert_uint_eq(engine()->now - before, lanes);
}
