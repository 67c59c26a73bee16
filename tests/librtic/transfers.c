/* Ownership and directed interactions, between two federates of a real rtid. Alice's tank is object 1. */
#include <stdlib.h>

#include "tests/librtic/world.h"

#define NEVER 1e6

static const rtic_bytes tag = {"t", 1};
static const rtic_transportation best_effort = {2};
static rtic_object object;

FIXTURE(NULL, world_stop);

static void share_with_a_taker(void)
{
    object = share_tank();
    OK(rtic_publish_attributes, bob.rti, tank, &position, 1);
}

static void bob_asks(void)
{
    OK(rtic_acquire_ownership, bob.rti, object, &position, 1, NULL);
    HEARD(alice, "release 1 %u;", position.id);
}

static void alice_gives(void)
{
    rtic_attribute *divested;
    size_t count;
    OK(rtic_divest_if_wanted, alice.rti, object, (rtic_attribute[]){position, fuel}, 2, &tag, &divested, &count);
    ck_assert(count == 1 && divested[0].id == position.id);
    free(divested);
}

TEST(values_settle_on_both_sides_of_a_transfer)
{
    world_start();
    OK(rtic_enable_settling, alice.rti, tank, NULL, 0, NEVER);
    OK(rtic_enable_settling, bob.rti, tank, NULL, 0, NEVER);
    share_with_a_taker();
    bob_asks();
    report(object, "a", NULL);
    alice_gives();
    HEARD(bob, "reflect 1 %u=a;reflect 1 %u=a;acquired 1 %u #t;", position.id, position.id, position.id);
    OK(rtic_update_attribute_values, bob.rti, object, &(rtic_attribute_value){position, BYTES("b")}, 1, NULL);
    HEARD_NOTHING(alice);
    OK(rtic_subscribe_attributes, alice.rti, tank, &position, 1, NULL);
    OK(rtic_resign, bob.rti, RTIC_RESIGN_DELETE_OBJECTS_THEN_DIVEST);
    HEARD(alice, "reflect 1 %u=b;offered 1 %u;", position.id, position.id);
}

TEST(a_negotiated_divestiture_ends_with_its_confirmation)
{
    world_start();
    share_with_a_taker();
    OK(rtic_negotiate_divestiture, alice.rti, object, &position, 1, &tag);
    HEARD(bob, "offered 1 %u #t;", position.id);
    OK(rtic_acquire_ownership, bob.rti, object, &position, 1, NULL);
    HEARD(alice, "confirm 1 %u;", position.id);
    OK(rtic_confirm_divestiture, alice.rti, object, &position, 1, NULL);
    HEARD(bob, "acquired 1 %u;", position.id);
    OK(rtic_query_ownership, alice.rti, object, &position, 1);
    HEARD(alice, "owned 1 %u by %u;", position.id, rtic_joined_federate(bob.rti).id);
    bool owned;
    OK(rtic_is_attribute_owned, bob.rti, object, position, &owned);
    ck_assert(owned);
    GIVES(RTIC_E_ATTRIBUTE_NOT_OWNED, rtic_cancel_divestiture, alice.rti, object, &position, 1);
}

TEST(an_acquisition_can_be_denied_cancelled_or_in_vain)
{
    world_start();
    share_with_a_taker();
    bob_asks();
    OK(rtic_deny_release, alice.rti, object, &position, 1, &tag);
    HEARD(bob, "unavailable 1 %u #t;", position.id);
    bob_asks();
    OK(rtic_cancel_acquisition, bob.rti, object, &position, 1);
    OK(rtic_acquire_ownership_if_available, bob.rti, object, &position, 1, NULL);
    HEARD(bob, "cancelled 1 %u;unavailable 1 %u;", position.id, position.id);
}

TEST(a_datagram_is_served_before_the_divestiture_that_follows_it)
{
    world_start();
    OK(rtic_change_default_attribute_transportation, alice.rti, tank, &position, 1, best_effort);
    share_with_a_taker();
    await_datagram_path(alice.rti);
    OK(rtic_begin_batch, alice.rti);
    report(object, "a", NULL);
    ck_assert_uint_eq(rtic_last_call_id(alice.rti), 0);
    OK(rtic_divest_unconditionally, alice.rti, object, &position, 1, NULL);
    OK(rtic_end_batch, alice.rti);
    while (!strstr(bob.heard.text, "=a;"))
        OK(rtic_tick, bob.rti, RTIC_FOREVER);
    HEARD_NOTHING(alice);
    report(object, "late", NULL);
    settle();
    ck_assert_ptr_nonnull(strstr(alice.heard.text, "AttributeNotOwned"));
}

TEST_LOOP(an_attribute_that_comes_back_is_not_filtered_by_its_old_region, 2)
{
    rtic_setting scheme = {"ddm", _i == 0 ? "agent" : "optimized-grid"};
    world_start_with(&(rtic_create_options){.settings = &scheme, .setting_count = 1});
    rtic_region near, far;
    object = share_tank();
    OK(rtic_create_region, alice.rti, &x, 1, &far);
    OK(rtic_create_region, bob.rti, &x, 1, &near);
    set_range(alice.rti, far, (rtic_range){x, 900, 910}, rtic_no_time());
    set_range(bob.rti, near, (rtic_range){x, 0, 10}, rtic_no_time());
    OK(rtic_subscribe_attributes, bob.rti, tank, &position, 1,
       &(rtic_subscribe_options){.regions = &near, .region_count = 1});
    OK(rtic_unsubscribe_attributes, bob.rti, tank, &position, 1);
    OK(rtic_associate_regions_for_updates, alice.rti, object, &(rtic_attribute_regions){&position, 1, &far, 1}, 1);
    report(object, "a", NULL);
    ck_assert_uint_eq(rtic_last_call_id(alice.rti), 0);
    OK(rtic_divest_unconditionally, alice.rti, object, &position, 1, NULL);
    OK(rtic_acquire_ownership, alice.rti, object, &position, 1, NULL);
    HEARD(alice, "acquired 1 %u;", position.id);
    report(object, "b", NULL);
    HEARD(bob, "reflect 1 %u=b;", position.id);
}

TEST(a_directed_interaction_reaches_the_subscribers_of_its_target)
{
    world_start();
    rtic_fom_module module = {.content =
                                  BYTES("<objectModel><objects><objectClass><name>HLAobjectRoot</name>"
                                        "<objectClass><name>Tank</name><directedInteraction><name>Fire</name>"
                                        "</directedInteraction></objectClass></objectClass></objects></objectModel>")};
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_join, bob.rti, "World", "bob", &(rtic_join_options){.modules = &module, .module_count = 1});
    object = share_tank();
    rtic_parameter_value value = {target, BYTES("v")};
    OK(rtic_publish_directed_interactions, alice.rti, tank, &fire, 1);
    OK(rtic_subscribe_directed_interactions, bob.rti, tank, &fire, 1, false);
    OK(rtic_send_directed_interaction, alice.rti, fire, object, &value, 1, NULL);
    HEARD_NOTHING(bob);
    OK(rtic_subscribe_directed_interactions, bob.rti, tank, &fire, 1, true);
    enable_time();
    rtic_retraction retraction;
    OK(rtic_send_directed_interaction, alice.rti, fire, object, &value, 1, AT(2));
    OK(rtic_send_directed_interaction, alice.rti, fire, object, &value, 1,
       &(rtic_send_options){.time = rtic_integer_time(3), .retraction = &retraction});
    OK(rtic_retract, alice.rti, retraction);
    OK(rtic_time_advance_request, alice.rti, rtic_integer_time(5));
    OK(rtic_time_advance_request, bob.rti, rtic_integer_time(4));
    HEARD(bob, "receive %u at 1 %u=v @2.0 sent-TSO TSO;grant 4.0;", fire.id, target.id);
}
