/* Transportation and update rates. */
#include "tests/librtic/world.h"

static const char rates_xml[] = "<objectModel><updateRates><updateRate><name>Seldom</name><rate>0.0001</rate>"
                                "</updateRate></updateRates></objectModel>";
static const rtic_transportation reliable = {1}, best_effort = {2}, unknown = {99};

FIXTURE(world_start, world_stop);

static void bob_brings_a_rate(void)
{
    rtic_fom_module module = {.content = BYTES(rates_xml)};
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_join, bob.rti, "World", "bob", &(rtic_join_options){.modules = &module, .module_count = 1});
}

/* A best-effort message may come as a datagram, for which settle() does not wait. */
static void bob_awaits(const char *text)
{
    while (!strstr(bob.heard.text, text))
        OK(rtic_tick, bob.rti, RTIC_FOREVER);
}

TEST(an_attribute_changes_its_transportation_and_back)
{
    rtic_object object = share_tank();
    OK(rtic_change_attribute_transportation, alice.rti, object, &position, 1, best_effort);
    HEARD(alice, "changed %u %u to 2;", object.id, position.id);
    report(object, "a", NULL);
    bob_awaits("=a;");
    ck_assert_uint_eq(bob.heard.transportation.id, best_effort.id);
    OK(rtic_query_attribute_transportation, bob.rti, object, position);
    OK(rtic_change_attribute_transportation, alice.rti, object, &position, 1, reliable);
    report(object, "b", NULL);
    HEARD(bob, "reflect %u %u=a;travels %u %u by 2;reflect %u %u=b;", object.id, position.id, object.id, position.id,
          object.id, position.id);
    ck_assert_uint_eq(bob.heard.transportation.id, reliable.id);
    GIVES(RTIC_E_ATTRIBUTE_NOT_OWNED, rtic_change_attribute_transportation, bob.rti, object, &position, 1, reliable);
    GIVES(RTIC_E_OBJECT_INSTANCE_NOT_KNOWN, rtic_query_attribute_transportation, bob.rti, (rtic_object){99}, position);
}

TEST(a_default_transportation_holds_for_new_objects)
{
    GIVES(RTIC_E_INVALID_TRANSPORTATION_TYPE_HANDLE, rtic_change_default_attribute_transportation, alice.rti, tank,
          &position, 1, unknown);
    OK(rtic_change_default_attribute_transportation, alice.rti, tank, &position, 1, best_effort);
    report(share_tank(), "a", NULL);
    bob_awaits("=a;");
    ck_assert_uint_eq(bob.heard.transportation.id, best_effort.id);
}

TEST(an_interaction_class_changes_its_transportation)
{
    rtic_federate publisher = rtic_joined_federate(alice.rti);
    GIVES(RTIC_E_INTERACTION_CLASS_NOT_PUBLISHED, rtic_change_interaction_transportation, alice.rti, fire, best_effort);
    declare_interests();
    OK(rtic_change_interaction_transportation, alice.rti, fire, best_effort);
    HEARD(alice, "changed interaction %u of %u to 2;", fire.id, publisher.id);
    OK(rtic_query_interaction_transportation, bob.rti, publisher, fire);
    HEARD(bob, "travels interaction %u of %u by 2;", fire.id, publisher.id);
    shoot("a", NULL);
    bob_awaits("=a;");
    ck_assert_uint_eq(bob.heard.transportation.id, best_effort.id);
    GIVES(RTIC_E_INTERACTION_CLASS_NOT_DEFINED, rtic_query_interaction_transportation, bob.rti, publisher,
          (rtic_interaction_class){99});
}

TEST_LOOP(a_subscription_with_a_rate_is_thinned_but_gets_the_settled_value, 3)
{
    bob_brings_a_rate();
    rtic_object object = share_tank();
    rtic_region region;
    OK(rtic_create_region, bob.rti, &x, 1, &region);
    set_range(bob.rti, region, (rtic_range){x, 0, 9}, rtic_no_time());
    rtic_subscribe_options options = {
        .passive = _i == 1, .regions = &region, .region_count = _i == 2, .update_rate = "Often"};
    GIVES(RTIC_E_INVALID_UPDATE_RATE_DESIGNATOR, rtic_subscribe_attributes, bob.rti, tank, &position, 1, &options);
    options.update_rate = "Seldom";
    OK(rtic_subscribe_attributes, bob.rti, tank, &position, 1, &options);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_subscribe_interaction_class, bob.rti, fire, &options);
    OK(rtic_change_attribute_transportation, alice.rti, object, &position, 1, best_effort);
    OK(rtic_enable_settling, alice.rti, tank, NULL, 0, 1000);
    report(object, "a", NULL);
    bob_awaits("=a;");
    report(object, "b", NULL);
    report(object, "c", NULL);
    OK(rtic_unpublish_object_class, alice.rti, tank);
    HEARD(bob, "reflect %u %u=a;reflect %u %u=c;", object.id, position.id, object.id, position.id);
}

TEST(the_owner_learns_the_rate)
{
    bob_brings_a_rate();
    rtic_object object = share_tank();
    OK(rtic_subscribe_attributes, bob.rti, tank, &position, 1, &(rtic_subscribe_options){.update_rate = "Seldom"});
    OK(rtic_set_switch, alice.rti, RTIC_SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY, true);
    HEARD(alice, "updates on %u %u at Seldom;", object.id, position.id);
    double named, wanted;
    OK(rtic_get_update_rate, alice.rti, "Seldom", &named);
    OK(rtic_get_attribute_update_rate, alice.rti, object, position, &wanted);
    ck_assert(named == 0.0001 && wanted == named);
    GIVES(RTIC_E_INVALID_UPDATE_RATE_DESIGNATOR, rtic_get_update_rate, alice.rti, "Often", &named);
    GIVES(RTIC_E_ATTRIBUTE_NOT_DEFINED, rtic_get_attribute_update_rate, alice.rti, object, (rtic_attribute){99},
          &named);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_get_update_rate, alice.rti, "Seldom", NULL);
}

TEST(sends_take_to_datagrams_and_leave_them_with_each_change)
{
    rtic_object object = share_tank();
    for (int change = 0; change < 4; change++) {
        bool lossy = change % 2 == 0;
        OK(rtic_change_attribute_transportation, alice.rti, object, &position, 1, lossy ? best_effort : reliable);
        OK(rtic_change_interaction_transportation, alice.rti, fire, lossy ? best_effort : reliable);
        await_datagram_path(alice.rti);
        report(object, "a", NULL);
        ck_assert_int_eq(rtic_last_call_id(alice.rti) == 0, lossy);
        shoot("a", NULL);
        ck_assert_int_eq(rtic_last_call_id(alice.rti) == 0, lossy);
    }
}
