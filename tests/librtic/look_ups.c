/* The support services and the switches. */
#include <stdlib.h>

#include "tests/librtic/world.h"

FIXTURE(world_start, world_stop);

#define NAME_IS(expected, function, ...)             \
    do {                                             \
        char *name;                                  \
        OK(function, alice.rti, __VA_ARGS__, &name); \
        ck_assert_str_eq(name, expected);            \
        free(name);                                  \
    } while (0)

TEST(names_and_handles_correspond)
{
    rtic_federate federate;
    rtic_transportation transportation;
    rtic_order order;
    OK(rtic_get_federate_handle, alice.rti, "bob", &federate);
    ck_assert_uint_eq(federate.id, rtic_joined_federate(bob.rti).id);
    OK(rtic_get_transportation_handle, alice.rti, "HLAbestEffort", &transportation);
    OK(rtic_get_order_type, alice.rti, "TimeStamp", &order);
    ck_assert_int_eq(order, RTIC_TIMESTAMP_ORDER);
    NAME_IS("bob", rtic_get_federate_name, federate);
    NAME_IS("HLAobjectRoot.Tank", rtic_get_object_class_name, tank);
    NAME_IS("fuel", rtic_get_attribute_name, tank, fuel);
    NAME_IS("HLAinteractionRoot.Fire", rtic_get_interaction_class_name, fire);
    NAME_IS("target", rtic_get_parameter_name, fire, target);
    NAME_IS("x", rtic_get_dimension_name, x);
    NAME_IS("HLAbestEffort", rtic_get_transportation_name, transportation);
    NAME_IS("Receive", rtic_get_order_name, RTIC_RECEIVE_ORDER);
}

TEST(an_object_has_a_name_and_a_known_class)
{
    rtic_object object = share_tank(), found;
    rtic_object_class known;
    char *name;
    OK(rtic_get_object_name, bob.rti, object, &name);
    OK(rtic_get_object_handle, bob.rti, name, &found);
    free(name);
    ck_assert_uint_eq(found.id, object.id);
    OK(rtic_get_known_object_class, bob.rti, object, &known);
    ck_assert_uint_eq(known.id, tank.id);
    GIVES(RTIC_E_OBJECT_INSTANCE_NOT_KNOWN, rtic_get_object_name, bob.rti, (rtic_object){999}, &name);
    ck_assert_ptr_null(name);
}

TEST(classes_have_dimensions)
{
    rtic_dimension *dimensions[2];
    size_t counts[2];
    OK(rtic_get_object_class_dimensions, alice.rti, tank, &dimensions[0], &counts[0]);
    OK(rtic_get_interaction_class_dimensions, alice.rti, fire, &dimensions[1], &counts[1]);
    for (size_t i = 0; i < 2; i++) {
        ck_assert(counts[i] == 1 && dimensions[i][0].id == x.id);
        free(dimensions[i]);
    }
    uint32_t upper_bound;
    OK(rtic_get_dimension_upper_bound, alice.rti, x, &upper_bound);
    ck_assert_uint_eq(upper_bound, 1000);
}

#define NORMALIZES(function, good, bad, refusal)        \
    do {                                                \
        uint32_t points[2] = {1, 2};                    \
        OK(function, alice.rti, good, &points[0]);      \
        OK(function, bob.rti, good, &points[1]);        \
        ck_assert_uint_eq(points[0], points[1]);        \
        GIVES(refusal, function, bob.rti, bad, points); \
    } while (0)

TEST(every_federate_normalizes_alike)
{
    rtic_object object = share_tank();
    NORMALIZES(rtic_normalize_service_group, RTIC_TIME_MANAGEMENT, (rtic_service_group)7, RTIC_E_INVALID_SERVICE_GROUP);
    NORMALIZES(rtic_normalize_federate, rtic_joined_federate(bob.rti), (rtic_federate){0},
               RTIC_E_INVALID_FEDERATE_HANDLE);
    NORMALIZES(rtic_normalize_object_class, tank, (rtic_object_class){0}, RTIC_E_INVALID_OBJECT_CLASS_HANDLE);
    NORMALIZES(rtic_normalize_interaction_class, fire, (rtic_interaction_class){0},
               RTIC_E_INVALID_INTERACTION_CLASS_HANDLE);
    NORMALIZES(rtic_normalize_object, object, (rtic_object){0}, RTIC_E_INVALID_OBJECT_INSTANCE_HANDLE);
}

TEST_LOOP(each_switch_is_its_own, RTIC_SWITCH_AUTO_PROVIDE + 1)
{
    bool settable = _i < RTIC_SWITCH_AUTO_PROVIDE, on;
    GIVES(settable ? RTIC_OK : RTIC_E_INVALID_ARGUMENT, rtic_set_switch, alice.rti, (rtic_switch)_i, true);
    for (int which = 0; which < RTIC_SWITCH_AUTO_PROVIDE; which++) {
        OK(rtic_get_switch, alice.rti, (rtic_switch)which, &on);
        ck_assert_int_eq(on, which == _i);
    }
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_get_switch, alice.rti, (rtic_switch)99, &on);
}

TEST(the_federations_switches_come_from_the_fom)
{
    rtic_fom_module module = {.content =
                                  BYTES("<objectModel xmlns='http://standards.ieee.org/IEEE1516-2010'><switches>"
                                        "<delaySubscriptionEvaluation isEnabled='true'/></switches></objectModel>")};
    bool on;
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_create_federation, bob.rti, "Other", &module, 1, NULL);
    OK(rtic_join, bob.rti, "Other", NULL, NULL);
    OK(rtic_get_switch, bob.rti, RTIC_SWITCH_DELAY_SUBSCRIPTION_EVALUATION, &on);
    ck_assert(on);
    OK(rtic_get_switch, alice.rti, RTIC_SWITCH_DELAY_SUBSCRIPTION_EVALUATION, &on);
    ck_assert(!on);
}

TEST(the_automatic_resign_directive_is_kept)
{
    rtic_resign_action action;
    OK(rtic_set_automatic_resign_directive, alice.rti, RTIC_RESIGN_DELETE_OBJECTS_THEN_DIVEST);
    OK(rtic_get_automatic_resign_directive, alice.rti, &action);
    ck_assert_int_eq(action, RTIC_RESIGN_DELETE_OBJECTS_THEN_DIVEST);
}
