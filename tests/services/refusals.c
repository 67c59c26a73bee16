/* The main refusals of the rarer forms of services, and what stock clients need of a refusal or a result. */
#include "tests/services/support.h"

static struct actor *owner, *other;
static uint32_t region, tank;

static void begin(void)
{
    world_begin();
    owner = join_regulating("owner", 1);
    other = join_watching("other", "Vehicle", "Position");
    region = create_region(owner, (struct box){0, 10, 0, 10});
    tank = spawn_tank(owner, "t1", region);
    publish_interaction(owner, "Ping");
    subscribe_interaction(other, "Ping", 0);
    transcript(other);
}

FIXTURE(begin, world_end);

#define ORDER(of, type)      \
    (&(Hla__AttributeOrder){ \
        .subject = (of), .attributes = attributes("Position Fuel"), .order = (Hla__OrderType)(type)})

TEST(a_fault_that_a_call_has_no_exception_for_is_an_internal_error_with_its_reason)
{
    REFUSED(owner, E_RTI_INTERNAL_ERROR, CALL_CHANGE_ATTRIBUTE_ORDER_TYPE, ORDER(boxed(tank), 2));
    assert_contains(owner->details, "the order types are");
    REFUSED(owner, E_RTI_INTERNAL_ERROR, CALL_CHANGE_DEFAULT_ATTRIBUTE_ORDER_TYPE,
            ORDER(object_class("Vehicle.Tank"), 2));
    assert_contains(owner->details, "the order types are");
    REFUSED(owner, E_RTI_INTERNAL_ERROR, CALL_CHANGE_INTERACTION_ORDER_TYPE,
            &(Hla__InteractionOrder){.interaction_class = interaction_class("Ping"), .order = (Hla__OrderType)2});
    assert_contains(owner->details, "the order types are");
    REFUSED(owner, E_RTI_INTERNAL_ERROR, CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE, NUMBER(RESIGN_ACTIONS));
    assert_contains(owner->details, "the resign actions are");
    REFUSED(owner, E_RTI_INTERNAL_ERROR, CALL_QUERY_INTERACTION_TRANSPORTATION_TYPE,
            MEMBER(boxed(UNUSED), interaction_class("Ping")));
    assert_contains(owner->details, "has had handle 999");
}

TEST(a_timestamped_send_in_receive_order_returns_no_retraction_handle)
{
    publish_interaction(owner, "Chat");
    const Hla__Sent *sent = MUST(owner, CALL_SEND_INTERACTION_WITH_TIME,
                                 &(Hla__Send){.subject = interaction_class("Chat"), .time = boxed_time(5)});
    ck_assert(!sent->retraction->valid);
    ck_assert_uint_eq(sent->retraction->handle.len, 0);
}

TEST(no_form_of_create_makes_a_federation_twice)
{
    Hla__FomModuleSet *modules = modules_of(battlefield_fom);
    char *name = (char *)world.federation;
    enum exception exists = E_FEDERATION_EXECUTION_ALREADY_EXISTS;
    for (uint32_t with_time = 0; with_time < 2; with_time++) {
        REFUSED(owner, exists, CALL_CREATE_FEDERATION_EXECUTION_WITH_MODULES + with_time,
                &(Hla__CreateWithModules){.federation = name, .modules = modules});
        REFUSED(owner, exists, CALL_CREATE_FEDERATION_EXECUTION_WITH_MIM + with_time,
                &(Hla__CreateWithMim){.federation = name, .modules = modules});
    }
}

TEST(a_join_needs_a_federation_and_a_free_name)
{
    struct actor *joiner = actor_connect();
    REFUSED(joiner, E_FEDERATION_EXECUTION_DOES_NOT_EXIST, CALL_JOIN_FEDERATION_EXECUTION_WITH_MODULES,
            &(Hla__Join){.federation = "elsewhere", .modules = modules_of(battlefield_fom)});
    REFUSED(joiner, E_FEDERATE_NAME_ALREADY_IN_USE, CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME,
            &(Hla__JoinWithName){.federate = "owner", .federation = (char *)world.federation});
}

TEST(no_form_of_advance_or_of_timestamped_send_goes_into_the_past)
{
    request_advance(owner, 5);
    for (uint32_t number = CALL_TIME_ADVANCE_REQUEST; number <= CALL_FLUSH_QUEUE_REQUEST; number++)
        OUTCOME_IS(owner, E_LOGICAL_TIME_ALREADY_PASSED, try_time_call(owner, number, 4));
    OUTCOME_IS(owner, E_INVALID_LOGICAL_TIME, try_interact(owner, "Ping", "", region, 5));
    REFUSED(owner, E_INVALID_LOGICAL_TIME, CALL_DELETE_OBJECT_INSTANCE_WITH_TIME,
            &(Hla__Delete){.object = boxed(tank), .time = boxed_time(5)});
    REFUSED(other, E_DELETE_PRIVILEGE_NOT_HELD, CALL_DELETE_OBJECT_INSTANCE_WITH_TIME,
            &(Hla__Delete){.object = boxed(tank), .time = boxed_time(9)});
    EXPECT(other, "");
}

TEST(a_name_must_be_reserved_with_regions_too)
{
    Hla__RegionPairs *named = PAIRS(object_class("Vehicle.Tank"), "Position", region);
    named->name = "t2";
    REFUSED(owner, E_OBJECT_INSTANCE_NAME_NOT_RESERVED, CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME_AND_REGIONS, named);
    EXPECT(other, "");
}

TEST(nothing_else_about_time_is_asked_while_a_request_is_pending)
{
    constrain(other);
    request_advance(other, 5);
    for (uint32_t number = CALL_TIME_ADVANCE_REQUEST; number <= CALL_FLUSH_QUEUE_REQUEST; number++)
        OUTCOME_IS(other, E_IN_TIME_ADVANCING_STATE, try_time_call(other, number, 6));
    OUTCOME_IS(other, E_IN_TIME_ADVANCING_STATE, try_time_call(other, CALL_ENABLE_TIME_REGULATION, 1));

    struct actor *ahead = join("ahead");
    request_advance(ahead, 50);
    MUST(ahead, CALL_ENABLE_TIME_CONSTRAINED, NOTHING);
    for (uint32_t number = CALL_TIME_ADVANCE_REQUEST; number <= CALL_FLUSH_QUEUE_REQUEST; number++)
        OUTCOME_IS(ahead, E_REQUEST_FOR_TIME_CONSTRAINED_PENDING, try_time_call(ahead, number, 60));
}

TEST(no_form_of_advance_takes_a_negative_time)
{
    for (uint32_t number = CALL_TIME_ADVANCE_REQUEST; number <= CALL_FLUSH_QUEUE_REQUEST; number++)
        OUTCOME_IS(owner, E_INVALID_LOGICAL_TIME, try_time_call(owner, number, -1));
    OUTCOME_IS(owner, E_INVALID_LOOKAHEAD, try_time_call(owner, CALL_MODIFY_LOOKAHEAD, -1));
}

TEST(only_what_has_begun_can_fail_or_be_cancelled)
{
    REFUSED(owner, E_FEDERATE_HAS_NOT_BEGUN_SAVE, CALL_FEDERATE_SAVE_NOT_COMPLETE, NOTHING);
    REFUSED(owner, E_RESTORE_NOT_REQUESTED, CALL_FEDERATE_RESTORE_NOT_COMPLETE, NOTHING);
    REFUSED(owner, E_ATTRIBUTE_DIVESTITURE_WAS_NOT_REQUESTED, CALL_CANCEL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE,
            MEMBERS(boxed(tank), "Position"));
}

TEST(even_what_is_available_is_acquired_only_by_a_publisher_that_lacks_it)
{
    enum call_number acquire = CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION_IF_AVAILABLE;
    REFUSED(owner, E_FEDERATE_OWNS_ATTRIBUTES, acquire, MEMBERS(boxed(tank), "Position"));
    REFUSED(other, E_OBJECT_CLASS_NOT_PUBLISHED, acquire, MEMBERS(boxed(tank), "Position"));
    publish_attributes(other, "Vehicle", "Name");
    REFUSED(other, E_ATTRIBUTE_NOT_PUBLISHED, acquire, MEMBERS(boxed(tank), "Position"));
    MUST(other, CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION, MEMBERS(boxed(tank), "Name"));
    REFUSED(other, E_OWNERSHIP_ACQUISITION_PENDING, CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES,
            MEMBERS(object_class("Vehicle"), "Name"));
    OUTCOME_IS(other, E_ATTRIBUTE_NOT_OWNED, try_update(other, tank, "Name=a", 9));
}
