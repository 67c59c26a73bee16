/* The support services and the switches. */
#include "tests/services/support.h"

static struct actor *actor;

static void begin(void)
{
    world_begin();
    actor = join("a");
}

FIXTURE(begin, world_end);

/* Each call for a name is numbered one after its call for a handle. */
static const struct {
    enum call_number get_handle;
    const char *asked, *answered;
    enum exception bad_name, bad_handle;
} things[] = {
    {CALL_GET_FEDERATE_HANDLE, "a", "a", E_NAME_NOT_FOUND, E_INVALID_FEDERATE_HANDLE},
    {CALL_GET_OBJECT_CLASS_HANDLE, "Vehicle.Tank", "HLAobjectRoot.Vehicle.Tank", E_NAME_NOT_FOUND,
     E_INVALID_OBJECT_CLASS_HANDLE},
    {CALL_GET_INTERACTION_CLASS_HANDLE, "Ping.Echo", "HLAinteractionRoot.Ping.Echo", E_NAME_NOT_FOUND,
     E_INVALID_INTERACTION_CLASS_HANDLE},
    {CALL_GET_OBJECT_INSTANCE_HANDLE, "t1", "t1", E_OBJECT_INSTANCE_NOT_KNOWN, E_OBJECT_INSTANCE_NOT_KNOWN},
    {CALL_GET_TRANSPORTATION_TYPE_HANDLE, "HLAbestEffort", "HLAbestEffort", E_INVALID_TRANSPORTATION_NAME,
     E_INVALID_TRANSPORTATION_TYPE_HANDLE},
    {CALL_GET_DIMENSION_HANDLE, "Y", "Y", E_NAME_NOT_FOUND, E_INVALID_DIMENSION_HANDLE},
};

TEST_LOOP(names_and_handles_lead_to_each_other, COUNT_OF(things))
{
    enum call_number get_handle = things[_i].get_handle, get_name = get_handle + 1;
    spawn_tank(actor, "t1", 0);
    uint32_t handle = ask_handle(actor, get_handle, NAME(things[_i].asked));
    ck_assert_str_eq(ask_name(actor, get_name, HANDLE(boxed(handle))), things[_i].answered);
    ck_assert_uint_eq(ask_handle(actor, get_handle, NAME(things[_i].answered)), handle);
    REFUSED(actor, things[_i].bad_name, get_handle, NAME("Tank"));
    assert_contains(actor->details, "\"Tank\"");
    REFUSED(actor, things[_i].bad_handle, get_name, HANDLE(boxed(UNUSED)));
    REFUSED(actor, things[_i].bad_handle, get_name, HANDLE((byte_span){0}));
}

#define MEMBER_NAMED(class, text) (&(Hla__HandleAndName){.subject = (class), .name = (text)})

TEST(an_attribute_has_one_handle_in_its_class_and_the_subclasses)
{
    byte_span vehicle = object_class("Vehicle"), tank = object_class("Vehicle.Tank");
    uint32_t name = ask_handle(actor, CALL_GET_ATTRIBUTE_HANDLE, MEMBER_NAMED(vehicle, "Name"));
    uint32_t fuel = ask_handle(actor, CALL_GET_ATTRIBUTE_HANDLE, MEMBER_NAMED(tank, "Fuel"));
    ck_assert_uint_eq(ask_handle(actor, CALL_GET_ATTRIBUTE_HANDLE, MEMBER_NAMED(tank, "Name")), name);
    ck_assert_str_eq(ask_name(actor, CALL_GET_ATTRIBUTE_NAME, MEMBER(tank, boxed(name))), "Name");
    REFUSED(actor, E_NAME_NOT_FOUND, CALL_GET_ATTRIBUTE_HANDLE, MEMBER_NAMED(vehicle, "Fuel"));
    REFUSED(actor, E_INVALID_OBJECT_CLASS_HANDLE, CALL_GET_ATTRIBUTE_HANDLE, MEMBER_NAMED(boxed(UNUSED), "Fuel"));
    REFUSED(actor, E_ATTRIBUTE_NOT_DEFINED, CALL_GET_ATTRIBUTE_NAME, MEMBER(vehicle, boxed(fuel)));
    REFUSED(actor, E_INVALID_ATTRIBUTE_HANDLE, CALL_GET_ATTRIBUTE_NAME, MEMBER(vehicle, boxed(UNUSED)));
}

TEST(a_parameter_is_found_in_its_class_and_the_subclasses)
{
    byte_span echo = interaction_class("Ping.Echo"), chat = interaction_class("Chat");
    byte_span note = boxed(ask_handle(actor, CALL_GET_PARAMETER_HANDLE, MEMBER_NAMED(echo, "Note")));
    ck_assert_str_eq(ask_name(actor, CALL_GET_PARAMETER_NAME, MEMBER(interaction_class("Ping"), note)), "Note");
    REFUSED(actor, E_NAME_NOT_FOUND, CALL_GET_PARAMETER_HANDLE, MEMBER_NAMED(chat, "Note"));
    REFUSED(actor, E_INTERACTION_PARAMETER_NOT_DEFINED, CALL_GET_PARAMETER_NAME, MEMBER(chat, note));
    REFUSED(actor, E_INVALID_PARAMETER_HANDLE, CALL_GET_PARAMETER_NAME, MEMBER(chat, boxed(UNUSED)));
    REFUSED(actor, E_INVALID_INTERACTION_CLASS_HANDLE, CALL_GET_PARAMETER_NAME, MEMBER(boxed(UNUSED), note));
}

TEST(a_federate_that_has_resigned_keeps_its_name_while_its_objects_last)
{
    struct actor *idle = join("idle"), *maker = join("maker");
    spawn_tank(maker, "t1", 0);
    resign(idle, RESIGN_DIVEST);
    resign(maker, RESIGN_DIVEST);
    REFUSED(actor, E_FEDERATE_HANDLE_NOT_KNOWN, CALL_GET_FEDERATE_NAME, HANDLE(boxed(idle->handle)));
    ck_assert_str_eq(ask_name(actor, CALL_GET_FEDERATE_NAME, HANDLE(boxed(maker->handle))), "maker");
}

TEST(orders_and_transportations_have_the_numbers_that_clients_assume)
{
    ck_assert_uint_eq(ask_number(actor, CALL_GET_ORDER_TYPE, NAME("Receive")), 0);
    ck_assert_uint_eq(ask_number(actor, CALL_GET_ORDER_TYPE, NAME("TimeStamp")), 1);
    ck_assert_str_eq(ask_name(actor, CALL_GET_ORDER_NAME, NUMBER(1)), "TimeStamp");
    REFUSED(actor, E_INVALID_ORDER_NAME, CALL_GET_ORDER_TYPE, NAME("Causal"));
    REFUSED(actor, E_INVALID_ORDER_TYPE, CALL_GET_ORDER_NAME, NUMBER(2));
    ck_assert_uint_eq(ask_handle(actor, CALL_GET_TRANSPORTATION_TYPE_HANDLE, NAME("HLAreliable")), 1);
    ck_assert_uint_eq(ask_handle(actor, CALL_GET_TRANSPORTATION_TYPE_HANDLE, NAME("HLAbestEffort")), 2);
}

TEST(dimensions_are_reported_by_class_with_their_bounds)
{
    enum call_number of_objects = CALL_GET_AVAILABLE_DIMENSIONS_FOR_OBJECT_CLASS;
    enum call_number of_interactions = CALL_GET_AVAILABLE_DIMENSIONS_FOR_INTERACTION_CLASS;
    ck_assert_str_eq(ask_dimensions(actor, of_objects, HANDLE(object_class("Vehicle.Tank"))), "X Y");
    ck_assert_str_eq(ask_dimensions(actor, of_interactions, HANDLE(interaction_class("Ping"))), "X Y");
    ck_assert_str_eq(ask_dimensions(actor, of_interactions, HANDLE(interaction_class("Chat"))), "");
    ck_assert_uint_eq(ask_number(actor, CALL_GET_DIMENSION_UPPER_BOUND, HANDLE(dimension("Z"))), 1000);
    REFUSED(actor, E_INVALID_OBJECT_CLASS_HANDLE, of_objects, HANDLE(boxed(UNUSED)));
    REFUSED(actor, E_INVALID_INTERACTION_CLASS_HANDLE, of_interactions, HANDLE(boxed(UNUSED)));
    REFUSED(actor, E_INVALID_DIMENSION_HANDLE, CALL_GET_DIMENSION_UPPER_BOUND, HANDLE(boxed(UNUSED)));
}

TEST(a_handle_is_normalized_to_its_number)
{
    static const enum exception refusals[] = {E_INVALID_FEDERATE_HANDLE, E_INVALID_OBJECT_CLASS_HANDLE,
                                              E_INVALID_INTERACTION_CLASS_HANDLE, E_INVALID_OBJECT_INSTANCE_HANDLE};
    spawn_tank(actor, "t1", 0);
    spawn_tank(join("b"), "t2", 0);
    for (uint32_t i = 0; i < COUNT_OF(refusals); i++) {
        ck_assert_uint_eq(ask_number(actor, CALL_NORMALIZE_FEDERATE_HANDLE + i, HANDLE(boxed(2))), 2);
        REFUSED(actor, refusals[i], CALL_NORMALIZE_FEDERATE_HANDLE + i, HANDLE(boxed(UNUSED)));
    }
    ck_assert_uint_eq(ask_number(actor, CALL_NORMALIZE_SERVICE_GROUP, NUMBER(6)), 6);
    REFUSED(actor, E_INVALID_SERVICE_GROUP, CALL_NORMALIZE_SERVICE_GROUP, NUMBER(7));
}

/* Each setter is numbered one after its getter. */
static const struct {
    const char *element;
    enum call_number getter;
    bool has_setter;
} switches[] = {
    {"objectClassRelevanceAdvisory", CALL_GET_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH, true},
    {"attributeRelevanceAdvisory", CALL_GET_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH, true},
    {"attributeScopeAdvisory", CALL_GET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH, true},
    {"interactionRelevanceAdvisory", CALL_GET_INTERACTION_RELEVANCE_ADVISORY_SWITCH, true},
    {"conveyRegionDesignatorSets", CALL_GET_CONVEY_REGION_DESIGNATOR_SETS_SWITCH, true},
    {"serviceReporting", CALL_GET_SERVICE_REPORTING_SWITCH, true},
    {"exceptionReporting", CALL_GET_EXCEPTION_REPORTING_SWITCH, true},
    {"sendServiceReportsToFile", CALL_GET_SEND_SERVICE_REPORTS_TO_FILE_SWITCH, true},
    {"autoProvide", CALL_GET_AUTO_PROVIDE_SWITCH, false},
    {"advisoriesUseKnownClass", CALL_GET_ADVISORIES_USE_KNOWN_CLASS_SWITCH, false},
    {"delaySubscriptionEvaluation", CALL_GET_DELAY_SUBSCRIPTION_EVALUATION_SWITCH, false},
    {"allowRelaxedDDM", CALL_GET_ALLOW_RELAXED_DDM_SWITCH, false},
    {"nonRegulatedGrant", CALL_GET_NON_REGULATED_GRANT_SWITCH, false},
};

TEST_LOOP(a_switch_starts_as_the_model_says_and_is_set_for_one_federate, COUNT_OF(switches))
{
    const char *table = "";
    for (int i = 0; i < (int)COUNT_OF(switches); i++)
        table = world_text("%s<%s isEnabled='%s'/>", table, switches[i].element, i == _i ? "true" : "false");
    world.federation = "switched";
    world.fom = battlefield_with_switches(table);
    struct actor *setter = join("setter"), *other = join("other");
    for (int i = 0; i < (int)COUNT_OF(switches); i++)
        ck_assert_uint_eq(ask_number(setter, switches[i].getter, NOTHING), i == _i);
    if (!switches[_i].has_setter)
        return;
    MUST(setter, switches[_i].getter + 1, &(Hla__Flag){.value = false});
    ck_assert(!ask_number(setter, switches[_i].getter, NOTHING));
    ck_assert(ask_number(other, switches[_i].getter, NOTHING));
}

TEST(the_automatic_resign_directive_starts_as_the_model_says)
{
    ck_assert_uint_eq(ask_number(actor, CALL_GET_AUTOMATIC_RESIGN_DIRECTIVE, NOTHING),
                      RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST);
    world.federation = "switched";
    world.fom = battlefield_with_switches("<automaticResignAction resignAction='DeleteObjects'/>");
    actor = join("a");
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE, NUMBER(RESIGN_ACTIONS));
    ck_assert_uint_eq(ask_number(actor, CALL_GET_AUTOMATIC_RESIGN_DIRECTIVE, NOTHING), RESIGN_DELETE);
    MUST(actor, CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE, NUMBER(RESIGN_NO_ACTION));
    ck_assert_uint_eq(ask_number(actor, CALL_GET_AUTOMATIC_RESIGN_DIRECTIVE, NOTHING), RESIGN_NO_ACTION);
}
