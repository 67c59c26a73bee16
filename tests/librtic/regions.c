#include <stdlib.h>

#include "tests/librtic/world.h"

static rtic_region sending, sensing;
static rtic_attribute_regions sent_pair = {&position, 1, &sending, 1};
static rtic_subscribe_options within_sensing = {.regions = &sensing, .region_count = 1};

/* Alice sends in [100, 110), and Bob senses [500, 510). */
static void start_apart(void)
{
    world_start();
    OK(rtic_create_region, alice.rti, &x, 1, &sending);
    OK(rtic_create_region, bob.rti, &x, 1, &sensing);
    move(&alice, sending, 100, rtic_no_time());
    move(&bob, sensing, 500, rtic_no_time());
    OK(rtic_publish_attributes, alice.rti, tank, &position, 1);
    OK(rtic_publish_interaction_class, alice.rti, fire);
    OK(rtic_subscribe_attributes, bob.rti, tank, &position, 1, &within_sensing);
    OK(rtic_subscribe_interaction_class, bob.rti, fire, &within_sensing);
}

FIXTURE(start_apart, world_stop);

static rtic_object register_tank(void)
{
    rtic_object object;
    OK(rtic_register_object_with_regions, alice.rti, tank, NULL, &sent_pair, 1, &object);
    return object;
}

TEST(scope_and_relevance_follow_the_regions)
{
    rtic_object object = register_tank();
    report(object, "far", NULL);
    HEARD_NOTHING(bob);
    move(&bob, sensing, 105, rtic_no_time());
    HEARD(bob, "discover %u as %u;", object.id, tank.id);
    OK(rtic_set_switch, bob.rti, RTIC_SWITCH_ATTRIBUTE_SCOPE_ADVISORY, true);
    OK(rtic_set_switch, alice.rti, RTIC_SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY, true);
    settle();
    alice.heard.text[0] = bob.heard.text[0] = '\0';

    move(&bob, sensing, 110, rtic_no_time());
    HEARD(bob, "out of scope %u %u;", object.id, position.id);
    HEARD(alice, "updates off %u %u;", object.id, position.id);
    OK(rtic_set_range_bounds, bob.rti, sensing, (rtic_range){x, 0, 101});
    HEARD_NOTHING(bob);
    OK(rtic_commit_region_modifications, bob.rti, &sensing, 1);
    HEARD(bob, "in scope %u %u;", object.id, position.id);
    HEARD(alice, "updates on %u %u;", object.id, position.id);
}

TEST(regions_are_conveyed)
{
    OK(rtic_set_switch, bob.rti, RTIC_SWITCH_CONVEY_REGION_DESIGNATOR_SETS, true);
    move(&alice, sending, 495, rtic_no_time());
    rtic_object object = register_tank();
    report(object, "a", NULL);
    shoot("b", &(rtic_send_options){.tag = BYTES("t"), .regions = &sending, .region_count = 1});
    HEARD(bob, "discover %u as %u;reflect %u %u=a %u[495,505);receive %u %u=b #t %u[495,505);", object.id, tank.id,
          object.id, position.id, x.id, fire.id, target.id, x.id);
}

TEST(a_change_with_a_time_holds_from_that_time)
{
    enable_time();
    for (int time = 2; time <= 3; time++)
        shoot("a", &(rtic_send_options){.time = rtic_integer_time(time), .regions = &sending, .region_count = 1});
    OK(rtic_time_advance_request, alice.rti, rtic_integer_time(9));
    settle();
    GIVES(RTIC_E_INVALID_LOGICAL_TIME, rtic_modify_regions, bob.rti, NULL, 0, rtic_integer_time(0));
    move(&bob, sensing, 100, rtic_integer_time(3));
    OK(rtic_time_advance_request, bob.rti, rtic_integer_time(5));
    GIVES(RTIC_E_INVALID_LOGICAL_TIME, rtic_modify_regions, bob.rti, NULL, 0, rtic_integer_time(5));
    HEARD(bob, "receive %u %u=a @3.0 sent-TSO TSO;grant 5.0;", fire.id, target.id);
}

TEST(many_regions_change_together_or_not_at_all)
{
    rtic_region other;
    rtic_range ranges[] = {{x, 0, 1000}, {x, 200, 1001}}, range;
    OK(rtic_create_region, alice.rti, &x, 1, &other);
    rtic_region_change changes[] = {{sending, &ranges[0], 1}, {other, &ranges[1], 1}};
    OK(rtic_modify_regions, alice.rti, changes, 2, rtic_no_time());
    HEARD(alice, "refused modifyRegions %u InvalidRangeBound;", (unsigned)rtic_last_call_id(alice.rti));
    OK(rtic_get_range_bounds, alice.rti, sending, x, &range);
    ck_assert_uint_eq(range.upper, 110);
    ranges[1].upper = 300;
    OK(rtic_modify_regions, alice.rti, changes, 2, rtic_no_time());
    for (size_t i = 0; i < 2; i++) {
        OK(rtic_get_range_bounds, alice.rti, changes[i].region, x, &range);
        ck_assert_mem_eq(&range, &ranges[i], sizeof range);
    }
}

TEST(an_attribute_without_regions_reaches_everyone)
{
    rtic_object object;
    OK(rtic_reserve_object_name, alice.rti, "one");
    OK(rtic_register_object_with_regions, alice.rti, tank, "one", &sent_pair, 1, &object);
    OK(rtic_unassociate_regions_for_updates, alice.rti, object, &sent_pair, 1);
    report(object, "a", NULL);
    OK(rtic_associate_regions_for_updates, alice.rti, object, &sent_pair, 1);
    report(object, "b", NULL);
    HEARD(bob, "discover %u as %u;reflect %u %u=a;", object.id, tank.id, object.id, position.id);
    OK(rtic_get_object_handle, bob.rti, "one", &object);
}

TEST(a_request_reaches_owners_within_its_regions)
{
    rtic_object object = register_tank();
    rtic_attribute_regions pair = {&position, 1, &sensing, 1};
    OK(rtic_request_class_update_with_regions, bob.rti, tank, &pair, 1, &BYTES("far"));
    move(&bob, sensing, 100, rtic_no_time());
    OK(rtic_request_class_update_with_regions, bob.rti, tank, &pair, 1, &BYTES("near"));
    HEARD(alice, "provide %u %u #near;", object.id, position.id);
}

TEST(a_region_is_deleted_once_nothing_uses_it)
{
    rtic_dimension *dimensions;
    size_t count;
    OK(rtic_get_region_dimensions, bob.rti, sensing, &dimensions, &count);
    ck_assert(count == 1 && dimensions[0].id == x.id);
    free(dimensions);
    OK(rtic_unsubscribe_attributes_with_regions, bob.rti, tank, &position, 1, &sensing, 1);
    GIVES(RTIC_E_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, rtic_delete_region, bob.rti, sensing);
    OK(rtic_unsubscribe_interaction_class_with_regions, bob.rti, fire, &sensing, 1);
    OK(rtic_delete_region, bob.rti, sensing);
    GIVES(RTIC_E_INVALID_REGION, rtic_get_region_dimensions, bob.rti, sensing, &dimensions, &count);
    ck_assert(count == 0 && dimensions == NULL);
}
