/* What modules say together. */
#include "tests/fom/support.h"

FIXTURE(create_model, destroy_model);

#define TANK(content) MODULE(OBJECTS(OBJECT("Tank", content)))
#define FIRE(content) MODULE(INTERACTIONS(INTERACTION("Fire", content)))
#define FUEL(content) TANK(ATTRIBUTE("Fuel", content))

static const char battle[] =
    MODULE(OBJECTS(OBJECT("Tank", ATTRIBUTE("Fuel", TAG(dataType, "Litres") TIMESTAMP ALONG("X"))
                                      OBJECT("Heavy", ATTRIBUTE("Armour", ""))))
               INTERACTIONS(INTERACTION("Fire", TIMESTAMP ALONG("X") PARAMETER("Range", TAG(dataType, "Metres"))
                                                    INTERACTION("Salvo", ""))) DIMENSION("X", TAG(upperBound, "10"))
                   DIMENSION("Y", "") TRANSPORTATION("Radio", "No") UPDATE_RATE("Slow", "1"));

/* Passes if the merge succeeds and the model is then as before. */
static void assert_changes_nothing(const char *module)
{
    char *before = describe_model();
    char *unseen = format_text("%s\n", module); /* The very same text would not even be read. */
    LOAD(unseen);
    free(unseen);
    char *after = describe_model();
    ck_assert_str_eq(after, before);
    free(before);
    free(after);
}

TEST(modules_given_again_in_the_opposite_order_change_no_handle)
{
    const char *other = MODULE(OBJECTS(OBJECT("Truck", ATTRIBUTE("Load", ""))));
    LOAD(battle, other);
    const struct fom_class *truck = class_named(OBJECT_CLASS, "Truck");
    assert_changes_nothing(other);
    assert_changes_nothing(battle);
    ck_assert_ptr_eq(class_named(OBJECT_CLASS, "Truck"), truck);
}

TEST(empty_tables_and_scaffolding_after_a_definition_change_nothing)
{
    LOAD(battle);
    assert_changes_nothing(MODULE("<objects/><interactions/><dimensions/><transportations/><switches/>"));
    assert_changes_nothing(FUEL(""));
    assert_changes_nothing(FIRE(PARAMETER("Range", "")));
}

TEST(an_empty_table_merges_with_a_full_one_and_a_datatype_may_be_odd)
{
    LOAD(MODULE("<objects/><dimensions/><dataTypes/>"), battle,
         MODULE(OBJECTS(OBJECT("Truck", ATTRIBUTE("Load", TAG(dataType, "Declared nowhere"))))
                    TAG(dataTypes, TAG(arrayDataTypes, NAMED(arrayData, "Odd", TAG(cardinality, "[1..many]"))))));
    ck_assert_ptr_ne(attribute_named("Truck", "Load"), attribute_named("Tank", "Fuel"));
    ck_assert_uint_eq(dimension_named("X")->upper_bound, 10);
}

TEST_LOOP(scaffolding_may_come_before_its_definition, 2)
{
    const char *scaffolding = MODULE(OBJECTS(OBJECT("Tank", ATTRIBUTE("Fuel", "")))
                                         INTERACTIONS(INTERACTION("Fire", INTERACTION("Flare", RECEIVE))));
    if (_i == 0) {
        LOAD(scaffolding, battle);
    } else {
        LOAD(scaffolding);
        LOAD(battle);
    }
    ck_assert_int_eq(attribute_named("Tank", "Fuel")->order, ORDER_TIMESTAMP);
    ck_assert_int_eq(class_named(INTERACTION_CLASS, "Fire")->order, ORDER_TIMESTAMP);
    const struct fom_class *flare = class_named(INTERACTION_CLASS, "Fire.Flare");
    ck_assert(flare->members.count == 1 && flare->dimensions.count == 1);
}

TEST(a_module_may_use_what_a_later_one_declares)
{
    LOAD(FUEL(ALONG("Z") TAG(transportation, "Laser")), MODULE(DIMENSION("Z", "") TRANSPORTATION("Laser", "Yes")));
    ck_assert_str_eq(fom_transportation(fom, attribute_named("Tank", "Fuel")->transportation)->name, "Laser");
}

TEST(added_members_reach_subclasses_and_move_no_slot)
{
    LOAD(battle);
    const struct fom_class *heavy = class_named(OBJECT_CLASS, "Tank.Heavy");
    LOAD(MODULE(OBJECTS(ATTRIBUTE("Side", "") OBJECT("Tank", ATTRIBUTE("Crew", "")))));
    static const char *const slots[] = {"HLAprivilegeToDeleteObject", "Fuel", "Armour", "Side", "Crew"};
    ck_assert_uint_eq(heavy->members.count, COUNT_OF(slots));
    for (size_t i = 0; i < COUNT_OF(slots); i++)
        ck_assert_uint_eq(heavy->members.items[i], attribute_named("Tank.Heavy", slots[i])->handle);
}

TEST(added_dimensions_reach_subclasses)
{
    LOAD(battle);
    LOAD(TANK(ALONG("Y")), FIRE(ALONG("Y")));
    ck_assert_uint_eq(class_named(OBJECT_CLASS, "Tank.Heavy")->dimensions.count, 1);
    ck_assert_uint_eq(class_named(OBJECT_CLASS, "Tank.Heavy")->available_dimensions.count, 2);
    ck_assert_uint_eq(class_named(INTERACTION_CLASS, "Fire.Salvo")->available_dimensions.count, 2);
    assert_changes_nothing(battle);
}

TEST(directed_interactions_add_up_and_reach_subclasses)
{
    LOAD(MODULE(OBJECTS(OBJECT("Tank", OBJECT("Heavy", DIRECTED("HLAinteractionRoot.Fire.Salvo"))))), battle);
    LOAD(TANK(DIRECTED("Fire") DIRECTED("HLAinteractionRoot.Fire")));
    const handle_set *tank = &class_named(OBJECT_CLASS, "Tank")->directed_interactions;
    const handle_set *heavy = &class_named(OBJECT_CLASS, "Tank.Heavy")->directed_interactions;
    ck_assert(tank->count == 1 && tank->items[0] == class_named(INTERACTION_CLASS, "Fire")->handle);
    ck_assert(heavy->count == 2 && heavy->items[1] == class_named(INTERACTION_CLASS, "Fire.Salvo")->handle);
    ck_assert(!MERGE(TANK("\n" DIRECTED("Halt"))));
    assert_error(FOM_INVALID, "a.xml:2: ", "no module declares the interaction class Halt");
}

TEST(a_superclass_cannot_gain_a_member_that_a_subclass_has)
{
    LOAD(battle);
    ck_assert(!MERGE(MODULE(""), TANK("\n" ATTRIBUTE("Armour", ""))));
    assert_error(FOM_INVALID,
                 "b.xml:2: ", "Armour is also declared in the subclass HLAobjectRoot.Tank.Heavy at a.xml:1");
    ck_assert_uint_eq(error.source, 1);
}

#define STANDARD_PARTS(delivery)                                                             \
    MODULE(OBJECTS(ATTRIBUTE("HLAprivilegeToDeleteObject", delivery)) INTERACTIONS(delivery) \
               TRANSPORTATION("HLAreliable", "No"))

TEST(standard_parts_restated_inconsistently_are_no_conflict)
{
    LOAD(STANDARD_PARTS(BEST_EFFORT));
    const struct fom_member *privilege = fom_member(fom, OBJECT_CLASS, FOM_PRIVILEGE_TO_DELETE);
    ck_assert(privilege->order == ORDER_TIMESTAMP && privilege->transportation == FOM_BEST_EFFORT);
    ck_assert(fom_transportation(fom, FOM_RELIABLE)->reliable);
    assert_changes_nothing(STANDARD_PARTS(RECEIVE));
}

TEST(the_mims_dimensions_need_no_declaration_but_may_get_one)
{
    LOAD(FIRE(ALONG("HLAserviceGroup")), TANK(ALONG("HLAfederate")));
    ck_assert_uint_eq(dimension_named("HLAserviceGroup")->upper_bound, 7);
    assert_changes_nothing(
        MODULE(DIMENSION("HLAfederate", TAG(value, "Excluded")) DIMENSION("HLAserviceGroup", TAG(upperBound, "7"))));
}

TEST(the_first_module_to_state_a_switch_decides)
{
    LOAD(MODULE(TAG(switches, "<autoProvide isEnabled='true'/><nonRegulatedGrant isEnabled='false'/>")));
    LOAD(MODULE(TAG(switches, "<autoProvide isEnabled='false'/><serviceReporting isEnabled='1'/>"
                              "<automaticResignAction resignAction='NoAction'/>")),
         MODULE(TAG(switches, "<automaticResignAction resignAction='DeleteObjects'/>")));
    ck_assert(fom->switches[SWITCH_AUTO_PROVIDE] && fom->switches[SWITCH_SERVICE_REPORTING]);
    ck_assert(!fom->switches[SWITCH_NON_REGULATED_GRANT]);
    ck_assert_int_eq(fom->automatic_resign_action, RESIGN_NO_ACTION);
}

static const struct {
    const char *module, *message;
} conflicts[] = {
    {"\n" FUEL(RECEIVE ALONG("X")), "attribute Fuel has the order Receive here, but TimeStamp"},
    {"\n" FUEL(TIMESTAMP BEST_EFFORT ALONG("X")), "the transportation HLAbestEffort here, but HLAreliable"},
    {"\n" FUEL(TAG(dataType, "Gallons") TIMESTAMP ALONG("X")), "the datatype Gallons here, but Litres"},
    {"\n" FUEL(TIMESTAMP), "the dimensions none here, but X"},
    {"\n" FIRE(RECEIVE ALONG("X")), "interaction class Fire has the order Receive here, but TimeStamp"},
    {"\n" FIRE(TIMESTAMP BEST_EFFORT ALONG("X")), "the transportation HLAbestEffort here"},
    {"\n" FIRE(TIMESTAMP ALONG("Y")), "the dimensions Y here, but X"},
    {"\n" FIRE(PARAMETER("Range", TAG(dataType, "Yards"))), "parameter Range has the datatype Yards here, but Metres"},
    {"\n" MODULE(DIMENSION("X", TAG(upperBound, "11"))), "dimension X has the upper bound 11 here, but 10"},
    {"\n" MODULE(DIMENSION("Y", TAG(value, "3"))), "the default value [3..4) here, but Excluded"},
    {"\n" MODULE(TRANSPORTATION("Radio", "Yes")), "transportation Radio has <reliable> Yes here, but No"},
    {"\n" MODULE(UPDATE_RATE("Slow", "2")), "update rate Slow has the rate 2 here, but 1"},
};

TEST_LOOP(a_conflict_names_both_places_and_nothing_is_added, COUNT_OF(conflicts))
{
    LOAD(battle);
    const char *sound = MODULE(OBJECTS(OBJECT("Tank", ALONG("Z") ATTRIBUTE("Crew", ""))) DIMENSION("Z", "")
                                   TAG(switches, "<autoProvide isEnabled='true'/>"));
    ck_assert(!MERGE(sound, conflicts[_i].module));
    assert_error(FOM_INCONSISTENT, "b.xml:2: ", conflicts[_i].message);
    assert_contains(error.message, " at a.xml:1");
    ck_assert_uint_eq(error.source, 1);
    ck_assert_ptr_null(fom_dimension_named(fom, "Z"));
    LOAD(sound);
    ck_assert(fom->switches[SWITCH_AUTO_PROVIDE]);
}
