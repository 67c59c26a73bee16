/* What one module says. */
#include "tests/fom/support.h"

FIXTURE(create_model, destroy_model);

TEST(a_new_model_has_the_standard_parts)
{
    ck_assert_uint_eq(class_named(OBJECT_CLASS, "HLAobjectRoot")->handle, FOM_ROOT_CLASS);
    ck_assert_uint_eq(class_named(INTERACTION_CLASS, "HLAinteractionRoot")->handle, FOM_ROOT_CLASS);
    const struct fom_member *privilege = attribute_named("HLAobjectRoot", "HLAprivilegeToDeleteObject");
    ck_assert_uint_eq(privilege->handle, FOM_PRIVILEGE_TO_DELETE);
    ck_assert_int_eq(privilege->order, ORDER_TIMESTAMP);
    ck_assert_uint_eq(fom_transportation_named(fom, "HLAbestEffort")->handle, FOM_BEST_EFFORT);
    ck_assert(fom_transportation(fom, FOM_RELIABLE)->reliable && !fom_transportation(fom, FOM_BEST_EFFORT)->reliable);
    ck_assert(fom->switches[SWITCH_NON_REGULATED_GRANT] && !fom->switches[SWITCH_AUTO_PROVIDE]);
    ck_assert_ptr_null(fom_class(fom, OBJECT_CLASS, 0));
    ck_assert_ptr_null(fom_class(fom, OBJECT_CLASS, 2));
}

TEST(names_resolve_with_or_without_the_root)
{
    LOAD(MODULE(OBJECTS(OBJECT("Vehicle", OBJECT("Tank", "")))));
    const struct fom_class *tank = class_named(OBJECT_CLASS, "Vehicle.Tank");
    ck_assert_str_eq(tank->name, "HLAobjectRoot.Vehicle.Tank");
    ck_assert_ptr_eq(class_named(OBJECT_CLASS, tank->name), tank);
    ck_assert_ptr_eq(tank->parent, class_named(OBJECT_CLASS, "Vehicle"));
    ck_assert_ptr_eq(tank->parent->children.items[0], tank);
    ck_assert_ptr_null(fom_class_named(fom, OBJECT_CLASS, "Tank"));
    ck_assert_ptr_null(fom_class_named(fom, OBJECT_CLASS, ""));
    ck_assert_ptr_null(fom_class_named(fom, INTERACTION_CLASS, "Vehicle"));
}

TEST(members_are_inherited_and_siblings_may_share_a_name)
{
    LOAD(MODULE(
        OBJECTS(OBJECT("A", ATTRIBUTE("X", "") OBJECT("B", ATTRIBUTE("Y", "")) OBJECT("C", ATTRIBUTE("Y", ""))))));
    ck_assert_ptr_eq(attribute_named("A.B", "X"), attribute_named("A", "X"));
    ck_assert_ptr_ne(attribute_named("A.B", "Y"), attribute_named("A.C", "Y"));
    ck_assert_ptr_null(fom_member_named(fom, class_named(OBJECT_CLASS, "A"), "Y"));
    ck_assert_uint_eq(class_named(OBJECT_CLASS, "A.C")->members.count, 3);
}

TEST(order_and_transportation_default_to_receive_and_reliable)
{
    LOAD(MODULE(OBJECTS(OBJECT("A", ATTRIBUTE("Plain", TAG(dataType, "Odd")) ATTRIBUTE("Timed", TIMESTAMP BEST_EFFORT)))
                    INTERACTIONS(INTERACTION("Timed", TIMESTAMP BEST_EFFORT INTERACTION("Plain", "")))));
    const struct fom_member *plain = attribute_named("A", "Plain"), *timed = attribute_named("A", "Timed");
    ck_assert(plain->order == ORDER_RECEIVE && plain->transportation == FOM_RELIABLE);
    ck_assert(timed->order == ORDER_TIMESTAMP && timed->transportation == FOM_BEST_EFFORT);
    const struct fom_class *class = class_named(INTERACTION_CLASS, "Timed.Plain");
    ck_assert(class->order == ORDER_RECEIVE && class->transportation == FOM_RELIABLE);
    ck_assert(class->parent->order == ORDER_TIMESTAMP && class->parent->transportation == FOM_BEST_EFFORT);
}

TEST(dimensions_sit_on_attributes_or_on_classes)
{
    LOAD(MODULE(OBJECTS(OBJECT("A", ALONG("X") ATTRIBUTE("P", ALONG("Y")) OBJECT("B", ATTRIBUTE("Q", ALONG("NA")))))
                    DIMENSION("X", "") DIMENSION("Y", "")));
    const struct fom_class *class = class_named(OBJECT_CLASS, "A.B");
    ck_assert(class->dimensions.count == 1 && handle_set_has(&class->dimensions, dimension_named("X")->handle));
    ck_assert_uint_eq(class->available_dimensions.count, 2);
    ck_assert(handle_set_has(&attribute_named("A", "P")->dimensions, dimension_named("Y")->handle));
    ck_assert_uint_eq(attribute_named("A.B", "Q")->dimensions.count, 0);
    ck_assert_uint_eq(dimension_named("X")->upper_bound, UINT32_MAX);
}

#define RANGE(text) MODULE(DIMENSION("X", TAG(upperBound, "4") "\n" TAG(value, text)))

static const struct {
    const char *module;
    uint32_t lower, upper;
} ranges[] = {
    {RANGE("[0..4)"), 0, 4}, {RANGE(" [ 1 .. 3 ) "), 1, 3}, {RANGE("[0)"), 0, 1},
    {RANGE("3"), 3, 4},      {RANGE("Excluded"), 0, 0},     {RANGE(""), 0, 0},
};

TEST_LOOP(default_values_are_ranges_or_points, COUNT_OF(ranges))
{
    LOAD(ranges[_i].module);
    const struct fom_dimension *dimension = dimension_named("X");
    ck_assert_uint_eq(dimension->upper_bound, 4);
    ck_assert_int_eq(dimension->has_default, ranges[_i].upper > 0);
    ck_assert_uint_eq(dimension->default_lower, ranges[_i].lower);
    ck_assert_uint_eq(dimension->default_upper, ranges[_i].upper);
}

TEST(transportations_and_update_rates_are_read)
{
    LOAD(MODULE(TRANSPORTATION("Radio", "No") UPDATE_RATE("Slow", "0.2")
                    OBJECTS(OBJECT("A", ATTRIBUTE("P", TAG(transportation, "Radio"))))));
    const struct fom_transportation *radio = fom_transportation(fom, attribute_named("A", "P")->transportation);
    ck_assert_str_eq(radio->name, "Radio");
    ck_assert(!radio->reliable);
    ck_assert_double_eq(fom_update_rate_named(fom, "Slow")->rate, 0.2);
}

#define IN_A(content) MODULE(OBJECTS(OBJECT("A", content)))
#define BOUND(text) MODULE(DIMENSION("X", "\n" TAG(upperBound, text)))

/* Each mistake is on line 2. */
static const struct {
    const char *module, *message;
} mistakes[] = {
    {"\n<html/>", "the root element is <html>"},
    {MODULE(TAG(objects, "\n" OBJECT("Tank", ""))), "Tank must be inside HLAobjectRoot"},
    {IN_A("\n<objectClass/>"), "this <objectClass> has no <name>"},
    {IN_A("\n" ATTRIBUTE(" ", "")), "this <attribute> has no <name>"},
    {IN_A("\n" ATTRIBUTE("P\nQ", "")), "line break"},
    {IN_A("\n" OBJECT("B.C", "")), "B.C has a dot"},
    {IN_A(ATTRIBUTE("P", "\n" TAG(order, "Causal"))), "must be Receive or TimeStamp, not \"Causal\""},
    {IN_A(ATTRIBUTE("P", "\n" TAG(transportation, "Pigeon"))), "no module declares the transportation Pigeon"},
    {IN_A(ATTRIBUTE("P", "\n" ALONG("Z"))), "no module declares the dimension Z"},
    {IN_A(ATTRIBUTE("P", "\n" TAG(dimensions, "X Y"))), "a list of <dimension> elements"},
    {IN_A(ATTRIBUTE("P", "") OBJECT("B", OBJECT("C", "\n" ATTRIBUTE("P", "")))),
     "P is also declared in the superclass HLAobjectRoot.A at a.xml:1"},
    {MODULE(INTERACTIONS(INTERACTION("A", PARAMETER("P", "") INTERACTION("B", "\n" PARAMETER("P", ""))))),
     "P is also declared"},
    {BOUND("0"), "a whole number from 1"},
    {BOUND("-1"), "a whole number from 1"},
    {BOUND("1,000"), "not \"1,000\""},
    {BOUND("4294967297"), "a whole number from 1"},
    {RANGE("[0..4]"), "a range like"},
    {RANGE("[..4)"), "a range like"},
    {RANGE("0..4"), "a range like"},
    {RANGE("[2..2)"), "empty or not within [0..4)"},
    {RANGE("[0..5)"), "empty or not within [0..4)"},
    {RANGE("4"), "empty or not within [0..4)"},
    {RANGE("4294967295"), "empty or not within [0..4)"},
    {MODULE("\n" UPDATE_RATE("R", "0,5")), "not \"0,5\""},
    {MODULE("\n" UPDATE_RATE("R", "nan")), "not \"nan\""},
    {MODULE("\n" UPDATE_RATE("R", "-1")), "not \"-1\""},
    {MODULE("\n" TRANSPORTATION("T", "Maybe")), "not \"Maybe\""},
    {MODULE(TAG(switches, "\n<autoProvide isEnabled='on'/>")), "<autoProvide> must be true or false"},
    {MODULE(TAG(switches, "\n<automaticResignAction resignAction='Flee'/>")), "or NoAction, not \"Flee\""},
};

TEST_LOOP(a_mistake_is_named_with_its_line, COUNT_OF(mistakes))
{
    ck_assert(!MERGE(mistakes[_i].module));
    assert_error(FOM_INVALID, "a.xml:2: ", mistakes[_i].message);
}
