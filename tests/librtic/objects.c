/* Declarations, objects and interactions. */
#include "tests/librtic/world.h"

FIXTURE(world_start, world_stop);

TEST(an_object_is_discovered_reflected_and_removed)
{
    rtic_object object = share_tank();
    ck_assert_uint_eq(bob.heard.producer.id, rtic_joined_federate(alice.rti).id);
    rtic_attribute_value values[] = {{position, BYTES("here")}, {fuel, BYTES("low")}};
    OK(rtic_update_attribute_values, alice.rti, object, values, 2, &(rtic_send_options){.tag = BYTES("tag")});
    HEARD(bob, "reflect %u %u=here #tag;", object.id, position.id);
    ck_assert_uint_eq(bob.heard.producer.id, rtic_joined_federate(alice.rti).id);
    ck_assert_uint_eq(bob.heard.transportation.id, 1);

    OK(rtic_subscribe_attributes, bob.rti, tank, &fuel, 1, NULL);
    values[0].value = (rtic_bytes){0};
    OK(rtic_update_attribute_values, alice.rti, object, values, 2, NULL);
    OK(rtic_delete_object, alice.rti, object, &(rtic_send_options){.tag = BYTES("bye")});
    HEARD(bob, "reflect %u %u %u=low;remove %u #bye;", object.id, position.id, fuel.id, object.id);
    HEARD_NOTHING(alice);
}

TEST(an_interaction_may_have_no_parameters)
{
    declare_interests();
    shoot("you", &(rtic_send_options){.tag = BYTES("tag")});
    OK(rtic_send_interaction, alice.rti, fire, NULL, 0, NULL);
    HEARD(bob, "receive %u %u=you #tag;receive %u;", fire.id, target.id, fire.id);
}

TEST_LOOP(unsubscribing_stops_deliveries, 2)
{
    rtic_object object = share_tank();
    if (_i == 0)
        OK(rtic_unsubscribe_attributes, bob.rti, tank, &position, 1);
    else
        OK(rtic_unsubscribe_object_class, bob.rti, tank);
    OK(rtic_unsubscribe_interaction_class, bob.rti, fire);
    report(object, "a", NULL);
    shoot("b", NULL);
    HEARD_NOTHING(bob);
    HEARD_NOTHING(alice);
}

TEST(sending_what_is_not_published_is_refused_later)
{
    rtic_object object = share_tank();
    OK(rtic_unpublish_attributes, alice.rti, tank, &position, 1);
    OK(rtic_unpublish_interaction_class, alice.rti, fire);
    report(object, "a", NULL);
    unsigned update = (unsigned)rtic_last_call_id(alice.rti);
    shoot("b", NULL);
    unsigned interaction = (unsigned)rtic_last_call_id(alice.rti);
    HEARD(alice,
          "refused updateAttributeValues %u AttributeNotOwned;refused sendInteraction %u InteractionClassNotPublished;",
          update, interaction);
    OK(rtic_unpublish_object_class, alice.rti, tank);
    GIVES(RTIC_E_OBJECT_CLASS_NOT_PUBLISHED, rtic_register_object, alice.rti, tank, NULL, &object);
}

TEST(only_active_subscriptions_cause_relevance_advisories)
{
    rtic_subscribe_options passive = {.passive = true};
    OK(rtic_set_switch, alice.rti, RTIC_SWITCH_OBJECT_CLASS_RELEVANCE_ADVISORY, true);
    OK(rtic_set_switch, alice.rti, RTIC_SWITCH_INTERACTION_RELEVANCE_ADVISORY, true);
    declare_interests();
    HEARD(alice, "start registration %u;interactions on %u;", tank.id, fire.id);
    OK(rtic_subscribe_attributes, bob.rti, tank, &position, 1, &passive);
    OK(rtic_subscribe_interaction_class, bob.rti, fire, &passive);
    HEARD(alice, "stop registration %u;interactions off %u;", tank.id, fire.id);
    shoot("a", NULL);
    HEARD(bob, "receive %u %u=a;", fire.id, target.id);
}

TEST(a_name_is_reserved_before_it_is_used)
{
    rtic_object object, found;
    declare_interests();
    GIVES(RTIC_E_OBJECT_INSTANCE_NAME_NOT_RESERVED, rtic_register_object, alice.rti, tank, "one", &object);
    OK(rtic_reserve_object_name, bob.rti, "one");
    OK(rtic_reserve_object_name, alice.rti, "one");
    OK(rtic_release_object_name, bob.rti, "one");
    OK(rtic_reserve_object_name, alice.rti, "one");
    HEARD(alice, "taken one;reserved one;");
    OK(rtic_register_object, alice.rti, tank, "one", &object);
    OK(rtic_get_object_handle, bob.rti, "one", &found);
    ck_assert_uint_eq(found.id, object.id);
}

TEST(many_names_are_reserved_at_once)
{
    const char *names[] = {"one", "two"};
    OK(rtic_reserve_object_names, alice.rti, names, 2);
    HEARD(alice, "reserved one two;");
    OK(rtic_reserve_object_names, bob.rti, names, 2);
    OK(rtic_release_object_names, alice.rti, names, 2);
    OK(rtic_reserve_object_names, bob.rti, names, 2);
    HEARD(bob, "taken one two;reserved one two;");
    GIVES(RTIC_E_NAME_SET_WAS_EMPTY, rtic_reserve_object_names, bob.rti, NULL, 0);
}

TEST(owners_are_asked_for_updates)
{
    rtic_object object = share_tank();
    OK(rtic_request_object_update, bob.rti, object, &position, 1, &BYTES("please"));
    OK(rtic_request_class_update, bob.rti, tank, &fuel, 1, NULL);
    HEARD(alice, "provide %u %u #please;provide %u %u;", object.id, position.id, object.id, fuel.id);
}

TEST(a_locally_deleted_object_is_discovered_again)
{
    rtic_object object = share_tank();
    OK(rtic_local_delete_object, bob.rti, object);
    report(object, "a", NULL);
    HEARD(bob, "discover %u as %u;reflect %u %u=a;", object.id, tank.id, object.id, position.id);
}
