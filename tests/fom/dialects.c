/* HLA 1.3 FED files, 1516-2000 XML, and the switches of every edition. */
#include "tests/fom/support.h"

FIXTURE(create_model, destroy_model);

static const char fed[] = ";; A battle\n"
                          "(Fed (Federation \"Big battle\") (FedVersion v1_3) (Vendor (class 1) \"x)\")\n"
                          "  (objects (CLASS objectRoot (attribute privilegeToDelete best_effort receive)\n"
                          "    (class RTIprivate) # another style\n"
                          "    (class \"Tank\" (attribute Fuel BEST_EFFORT TimeStamp Ground) // and another\n"
                          "      (class Heavy (attribute Armour FED_RELIABLE FED_RECEIVE))))) ; (\n"
                          "  (interactions (class InteractionRoot reliable receive\n"
                          "    (class Fire best_effort timestamp Air (Sec_Level \"Public\") (parameter Range))))\n"
                          "  (spaces (space Ground (dimension X) (dimension Y)) (space Air (dimension X))))\n";

static const char xml_2000[] =
    "<!DOCTYPE objectModel SYSTEM 'HLA.dtd'><objectModel DTDversion='1516.2' name='Big battle'><objects>"
    "<objectClass name='HLAobjectRoot'>"
    "<attribute name='HLAprivilegeToDeleteObject' dataType='NA' dimensions='NA' transportation='HLAbestEffort' "
    "order='Receive'/>"
    "<objectClass name='RTIprivate'/><objectClass name='Tank'>"
    "<attribute name='Fuel' transportation='HLAbestEffort' order='TimeStamp' dimensions='Ground.X Ground.Y'/>"
    "<objectClass name='Heavy'><attribute name='Armour'/></objectClass></objectClass></objectClass></objects>"
    "<interactions><interactionClass name='HLAinteractionRoot' order='Receive'>"
    "<interactionClass name='Fire' transportation='HLAbestEffort' order='TimeStamp' dimensions='Air.X'>"
    "<parameter name='Range'/></interactionClass></interactionClass></interactions>"
    "<dimensions><dimension name='Ground.X'/><dimension name='Ground.Y' value='Excluded'/><dimension name='Air.X'/>"
    "</dimensions></objectModel>";

TEST_LOOP(the_older_dialects_give_the_same_model, 2)
{
    LOAD(_i ? fed : xml_2000);
    const struct fom_member *fuel = attribute_named("Tank.Heavy", "Fuel"),
                            *armour = attribute_named("Tank.Heavy", "Armour");
    ck_assert(fuel->order == ORDER_TIMESTAMP && fuel->transportation == FOM_BEST_EFFORT);
    ck_assert(fuel->dimensions.count == 2 && fuel->dimensions.items[1] == dimension_named("Ground.Y")->handle);
    ck_assert(armour->order == ORDER_RECEIVE && armour->transportation == FOM_RELIABLE &&
              armour->dimensions.count == 0);
    const struct fom_class *fire = class_named(INTERACTION_CLASS, "HLAinteractionRoot.Fire");
    ck_assert(fire->order == ORDER_TIMESTAMP && fire->transportation == FOM_BEST_EFFORT && fire->members.count == 1);
    ck_assert(fire->dimensions.count == 1 && fire->dimensions.items[0] == dimension_named("Air.X")->handle);
    ck_assert_uint_eq(class_named(OBJECT_CLASS, "HLAobjectRoot")->members.count, 1);
    ck_assert_uint_eq(attribute_named("Tank", "HLAprivilegeToDeleteObject")->transportation, FOM_BEST_EFFORT);
    LOAD(_i ? xml_2000 : fed);
}

TEST(a_fed_files_own_names_resolve)
{
    LOAD(xml_2000);
    ck_assert_ptr_null(fom_class_named(fom, OBJECT_CLASS, "ObjectRoot.Tank"));
    LOAD(fed);
    ck_assert_str_eq(class_named(OBJECT_CLASS, "ObjectRoot.Tank")->name, "HLAobjectRoot.Tank");
    ck_assert_uint_eq(class_named(INTERACTION_CLASS, "interactionRoot")->handle, FOM_ROOT_CLASS);
    ck_assert_uint_eq(attribute_named("Tank", "privilegeToDelete")->handle, FOM_PRIVILEGE_TO_DELETE);
    ck_assert_uint_eq(attribute_named("Tank", "privilegeToDeleteObject")->handle, FOM_PRIVILEGE_TO_DELETE);
    ck_assert_uint_eq(fom_transportation_named(fom, "best_effort")->handle, FOM_BEST_EFFORT);
    ck_assert_str_eq(dimension_named("Y")->name, "Ground.Y");
    ck_assert_ptr_null(fom_dimension_named(fom, "X"));
}

#define MANAGER(delivery) \
    "(FED (objects (class Manager (attribute A " delivery "))) (interactions (class RTIprivate " delivery ")))"
#define OLD_MOM(datatype) \
    MODULE(TAG(objects,   \
               "<objectClass name='HLAmanager'><attribute name='HLAFDDID' dataType='" datatype "'/></objectClass>"))

TEST(old_management_classes_restated_inconsistently_are_no_conflict)
{
    LOAD(MANAGER("best_effort receive"), MANAGER("reliable timestamp"));
    ck_assert_uint_eq(attribute_named("Manager", "A")->transportation, FOM_BEST_EFFORT);
    LOAD(OLD_MOM("Text"), OLD_MOM("String"));
}

TEST(xml_of_2000_may_lack_its_roots_and_have_routing_spaces)
{
    LOAD(MODULE("<objects><objectClass name='R&amp;D'><attribute name='1' space='Geo'/></objectClass></objects>"
                "<routingSpace name='Geo'><dimension name='X'/></routingSpace>"
                "<dimensions><dimension name='Z' upperBound='9' value='[1..3)'/></dimensions>"));
    ck_assert_uint_eq(attribute_named("HLAobjectRoot.R&D", "1")->dimensions.items[0], dimension_named("Geo.X")->handle);
    ck_assert(dimension_named("Z")->upper_bound == 9 && dimension_named("Z")->default_upper == 3);
}

#define IN_A(content) "(FED (objects (class A " content ")))"

/* Each mistake is on line 2. */
static const struct {
    const char *module;
    enum fom_fault fault;
    const char *message;
} mistakes[] = {
    {"\n(FOM)", FOM_INVALID, "must start with (FED, not (FOM"},
    {"(FED\n(objects (class A)\n", FOM_UNREADABLE, "lacks its closing bracket"},
    {"(FED (objects))\n)", FOM_UNREADABLE, "was closed on line 1"},
    {IN_A("\n()"), FOM_UNREADABLE, "must start with a keyword"},
    {IN_A("\n(class \"B)\n"), FOM_UNREADABLE, "quotation mark is not closed"},
    {IN_A("\n(class)"), FOM_INVALID, "this (class) has no name"},
    {IN_A("\n(class Big Tank)"), FOM_INVALID, "\"Tank\" is one word too many"},
    {IN_A("(attribute P\n(attribute Q))"), FOM_INVALID, "does not belong in the list that starts on line 1"},
    {IN_A("\n(attribute P fast receive)"), FOM_INVALID, "must be reliable or best_effort, not \"fast\""},
    {IN_A("\n(attribute P reliable causal)"), FOM_INVALID, "must be receive or timestamp, not \"causal\""},
    {IN_A("\n(attribute P reliable receive Sea)"), FOM_INVALID, "declares no routing space Sea"},
    {"(FED (spaces (space S)\n(space S)))", FOM_INVALID, "S is declared twice"},
    {MODULE(TAG(objects, "<objectClass name='A'>\n<attribute/></objectClass>")), FOM_INVALID, "has no name"},
    {MODULE(TAG(objects, "\n<objectClass name='A' dimensions='Z'/>")), FOM_INVALID, "declares the dimension Z"},
    {MODULE("\n<switches autoProvide='Maybe'/>"), FOM_INVALID, "not \"Maybe\""},
};

TEST_LOOP(a_mistake_in_an_older_dialect_is_named_with_its_line, COUNT_OF(mistakes))
{
    ck_assert(!MERGE(mistakes[_i].module));
    assert_error(mistakes[_i].fault, "a.xml:2: ", mistakes[_i].message);
}

static const char *const switches[SWITCH_COUNT] = {
    "objectClassRelevanceAdvisory",
    "attributeRelevanceAdvisory",
    "attributeScopeAdvisory",
    "interactionRelevanceAdvisory",
    "conveyRegionDesignatorSets",
    "serviceReporting",
    "exceptionReporting",
    "sendServiceReportsToFile",
    "autoProvide",
    "delaySubscriptionEvaluation",
    "advisoriesUseKnownClass",
    "allowRelaxedDDM",
    "nonRegulatedGrant",
};

TEST_LOOP(every_switch_is_read_as_an_element_or_as_an_attribute, 2 * SWITCH_COUNT)
{
    int which = _i / 2;
    bool on = which != SWITCH_NON_REGULATED_GRANT;
    char *text =
        _i % 2 ? format_text(MODULE("<switches %s='%s' automaticResignAction='DeleteObjects'/>"), switches[which],
                             on ? "Enabled" : "Disabled")
               : format_text(MODULE(TAG(switches,
                                        "<%s isEnabled=' %s '/><automaticResignAction resignAction='DeleteObjects'/>")),
                             switches[which], on ? "true" : "false");
    LOAD(text);
    for (int i = 0; i < SWITCH_COUNT; i++)
        ck_assert_int_eq(fom->switches[i], (i == which) != (i == SWITCH_NON_REGULATED_GRANT));
    ck_assert_int_eq(fom->automatic_resign_action, RESIGN_DELETE);
    free(text);
}
