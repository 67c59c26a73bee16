/* Order types, asynchronous delivery, and deletion among timestamped updates. */
#include "tests/support/transcript.h"

static struct actor *red, *blue;
static uint32_t tank;

static void begin(void)
{
    world_begin();
    red = join_regulating("red", 1);
    blue = join_constrained("blue");
    subscribe_attributes(blue, "Vehicle", "Position Name", 0);
    tank = spawn_tank(red, "t", 0);
    EXPECT(blue, "discover t Vehicle");
}

FIXTURE(begin, world_end);

TEST(receive_order_waits_for_an_advance)
{
    update(red, tank, "Name=a", UNTIMED);
    EXPECT(blue, "");
    request_advance(blue, 5);
    update(red, tank, "Name=b", UNTIMED);
    EXPECT(blue, "reflect t Name=a; reflect t Name=b");
}

TEST(asynchronous_delivery_does_not_wait)
{
    REFUSED(blue, E_ASYNCHRONOUS_DELIVERY_ALREADY_DISABLED, CALL_DISABLE_ASYNCHRONOUS_DELIVERY, NOTHING);
    update(red, tank, "Name=a", UNTIMED);
    MUST(blue, CALL_ENABLE_ASYNCHRONOUS_DELIVERY, NOTHING);
    REFUSED(blue, E_ASYNCHRONOUS_DELIVERY_ALREADY_ENABLED, CALL_ENABLE_ASYNCHRONOUS_DELIVERY, NOTHING);
    update(red, tank, "Name=b", UNTIMED);
    update(red, tank, "Position=p", 2);
    MUST(blue, CALL_DISABLE_ASYNCHRONOUS_DELIVERY, NOTHING);
    update(red, tank, "Name=c", UNTIMED);
    EXPECT(blue, "reflect t Name=a; reflect t Name=b");
}

TEST(an_update_of_mixed_orders_is_split)
{
    ck_assert_uint_ne(update(red, tank, "Position=p Name=n", 2), 0);
    request_advance(red, 2);
    request_advance(blue, 2);
    EXPECT(blue, "reflect t Name=n @2 (ro); reflect t Position=p @2; grant 2");
}

TEST(a_federate_that_does_not_regulate_sends_in_receive_order)
{
    struct actor *green = join("green");
    ck_assert_uint_eq(update(green, spawn_tank(green, "g", 0), "Position=p", 0), 0);
    request_advance(blue, 0.5);
    EXPECT(blue, "discover g Vehicle; reflect g Position=p @0 (ro); grant 0.5");
}

TEST(the_owner_changes_the_order_of_one_instance)
{
    Hla__AttributeOrder change = {
        .subject = boxed(tank), .attributes = attributes("Name"), .order = HLA__ORDER_TYPE__TIMESTAMP};
    REFUSED(blue, E_ATTRIBUTE_NOT_OWNED, CALL_CHANGE_ATTRIBUTE_ORDER_TYPE, &change);
    MUST(red, CALL_CHANGE_ATTRIBUTE_ORDER_TYPE, &change);
    update(red, tank, "Name=late", 9);
    update(red, spawn_tank(red, "u", 0), "Name=other", 9);
    request_advance(blue, 0.5);
    EXPECT(blue, "discover u Vehicle; reflect u Name=other @9 (ro); grant 0.5");
}

TEST(a_default_order_applies_to_later_instances_only)
{
    MUST(red, CALL_CHANGE_DEFAULT_ATTRIBUTE_ORDER_TYPE,
         &(Hla__AttributeOrder){.subject = object_class("Vehicle"), .attributes = attributes("Position")});
    ck_assert_uint_ne(update(red, tank, "Position=p", 9), 0);
    ck_assert_uint_eq(update(red, spawn_tank(red, "u", 0), "Position=p", 9), 0);
}

TEST(a_publisher_changes_the_order_of_an_interaction_class)
{
    Hla__InteractionOrder change = {.interaction_class = interaction_class("Chat"),
                                    .order = HLA__ORDER_TYPE__TIMESTAMP};
    REFUSED(red, E_INTERACTION_CLASS_NOT_PUBLISHED, CALL_CHANGE_INTERACTION_ORDER_TYPE, &change);
    publish_interaction(red, "Chat");
    subscribe_interaction(blue, "Chat", 0);
    MUST(red, CALL_CHANGE_INTERACTION_ORDER_TYPE, &change);
    interact(red, "Chat", "", 0, 2);
    request_advance(red, 2);
    request_advance(blue, 2);
    EXPECT(blue, "receive Chat @2; grant 2");
}

TEST(a_timestamped_deletion_ends_the_object_at_its_time)
{
    struct actor *watcher = join("watcher");
    subscribe_attributes(watcher, "Vehicle", "Name", 0);
    update(red, tank, "Position=before", 5);
    update(red, tank, "Position=after", 6);
    delete_object(red, tank, 5);
    OUTCOME_IS(red, E_OBJECT_INSTANCE_NOT_KNOWN, try_update(red, tank, "Position=x", 7));
    EXPECT(watcher, "discover t Vehicle; remove t @5 (ro)");
    request_advance(red, 10);
    request_next_message(blue, 10);
    EXPECT(blue, "reflect t Position=before @5; remove t @5; grant 5");
    request_next_message(blue, 10);
    EXPECT(blue, "grant 10");
}

TEST(a_lagging_federate_still_discovers_an_object_that_is_deleted_in_its_future)
{
    delete_object(red, tank, 5);
    struct actor *late = join_constrained("late");
    subscribe_attributes(late, "Vehicle", "Name", 0);
    request_advance(red, 10);
    request_advance(late, 10);
    EXPECT(late, "discover t Vehicle; remove t @5; grant 10");
}

TEST(resigning_after_the_last_grant_loses_no_update)
{
    update(red, tank, "Position=last", 10);
    update(red, tank, "Position=never", 11);
    request_advance(red, 10);
    resign(red, RESIGN_DELETE);
    request_advance(blue, 9);
    EXPECT(blue, "grant 9");
    request_advance(blue, 10);
    EXPECT(blue, "reflect t Position=last @10; remove t; grant 10");
    request_advance(blue, 20);
    EXPECT(blue, "grant 20");
}
