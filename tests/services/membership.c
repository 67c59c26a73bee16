/* Joining, the modules that come with it, and leaving. */
#include "tests/services/support.h"

FIXTURE(world_begin, world_end);

#define SHIPS MODULE(OBJECTS(OBJECT("Ship", ATTRIBUTE("Draught", RECEIVE))))
#define PLANES MODULE(OBJECTS(OBJECT("Plane", ATTRIBUTE("Altitude", RECEIVE))))

TEST(a_federate_that_gives_no_name_gets_one_that_is_free)
{
    world.time_type = "HLAinteger64Time";
    join("HLAfederate2");
    struct actor *actor = actor_connect();
    const Hla__Joined *joined = MUST(actor, CALL_JOIN_FEDERATION_EXECUTION, &(Hla__Join){.federation = "exercise"});
    ck_assert_str_eq(joined->result->time_type, "HLAinteger64Time");
    ck_assert_str_eq(ask_name(actor, CALL_GET_FEDERATE_NAME, HANDLE(joined->result->federate)), "HLAfederate3");

    actor = actor_connect();
    MUST(actor, CALL_JOIN_FEDERATION_EXECUTION_WITH_MODULES,
         &(Hla__Join){.federation = "exercise", .modules = modules_of(SHIPS)});
    MUST(actor, CALL_GET_OBJECT_CLASS_HANDLE, NAME("Ship"));
}

TEST(an_evolved_federate_gets_the_exceptions_of_its_edition)
{
    struct actor *member = join("a"), *joiner = actor_connect();
    member->session->peer.is_of_2010 = joiner->session->peer.is_of_2010 = true;
    try_join_with(joiner, "b", MODULE(DIMENSION("X", TAG(upperBound, "5"))), NULL);
    ck_assert_str_eq(joiner->exception, "InconsistentFDD");
    try_join_with(joiner, "b", MODULE(DIMENSION("W", TAG(upperBound, "wide"))), NULL);
    ck_assert_str_eq(joiner->exception, "ErrorReadingFOM");
    try_call(member, CALL_GET_TRANSPORTATION_TYPE_NAME, HANDLE(boxed(UNUSED)));
    ck_assert_str_eq(member->exception, "InvalidTransportationType");
}

TEST(a_refused_join_changes_nothing)
{
    struct actor *member = join("a"), *actor = actor_connect();
    OUTCOME_IS(member, E_FEDERATE_ALREADY_EXECUTION_MEMBER, try_join_with(member, "b", SHIPS, NULL));
    OUTCOME_IS(actor, E_FEDERATE_NAME_ALREADY_IN_USE, try_join_with(actor, "a", SHIPS, NULL));
    OUTCOME_IS(actor, E_ERROR_READING_FOM, try_join_with(actor, "b", SHIPS, "<"));
    OUTCOME_IS(actor, E_INCONSISTENT_FOM,
               try_join_with(actor, "b", SHIPS, MODULE(DIMENSION("X", TAG(upperBound, "5")))));
    REFUSED(actor, E_FEDERATION_EXECUTION_DOES_NOT_EXIST, CALL_JOIN_FEDERATION_EXECUTION,
            &(Hla__Join){.federation = "Exercise"});
    REFUSED(member, E_NAME_NOT_FOUND, CALL_GET_OBJECT_CLASS_HANDLE, NAME("Ship"));
    REFUSED(member, E_NAME_NOT_FOUND, CALL_GET_FEDERATE_HANDLE, NAME("b"));
    OUTCOME_IS(actor, NO_EXCEPTION, try_join_with(actor, "b", SHIPS, NULL));
    ck_assert_uint_eq(ask_handle(member, CALL_GET_FEDERATE_HANDLE, NAME("b")), member->handle + 1);
}

TEST(modules_in_opposite_orders_give_the_same_handles_and_change_no_old_one)
{
    struct actor *founder = join("a");
    uint32_t tank = ask_handle(founder, CALL_GET_OBJECT_CLASS_HANDLE, NAME("Vehicle.Tank"));
    struct actor *first = join_with("b", SHIPS, PLANES);
    uint32_t ship = ask_handle(first, CALL_GET_OBJECT_CLASS_HANDLE, NAME("Ship"));
    uint32_t plane = ask_handle(first, CALL_GET_OBJECT_CLASS_HANDLE, NAME("Plane"));
    struct actor *second = join_with("c", PLANES, SHIPS);
    ck_assert_uint_eq(ask_handle(second, CALL_GET_OBJECT_CLASS_HANDLE, NAME("Ship")), ship);
    ck_assert_uint_eq(ask_handle(second, CALL_GET_OBJECT_CLASS_HANDLE, NAME("Plane")), plane);
    ck_assert_uint_eq(ask_handle(second, CALL_GET_OBJECT_CLASS_HANDLE, NAME("Vehicle.Tank")), tank);
}

TEST(a_module_extends_a_class_that_has_instances_and_subscribers)
{
    struct actor *owner = join("owner"), *early = join_watching("early", "Vehicle.Tank", "Fuel");
    uint32_t old = spawn_tank(owner, "old", 0);
    struct actor *late = join_with("late", MODULE(OBJECTS(OBJECT("Vehicle", ATTRIBUTE("Colour", RECEIVE)))), NULL);
    subscribe_attributes(late, "Vehicle.Tank", "Colour Fuel", 0);
    publish_attributes(owner, "Vehicle.Tank", "Colour");
    OUTCOME_IS(owner, E_ATTRIBUTE_NOT_OWNED, try_update(owner, old, "Colour=red", UNTIMED));
    update(owner, old, "Fuel=low", UNTIMED);
    uint32_t young = spawn_tank(owner, "young", 0);
    update(owner, young, "Colour=red", UNTIMED);
    EXPECT(early, "discover old Vehicle.Tank; reflect old Fuel=low; discover young Vehicle.Tank");
    EXPECT(late, "discover old Vehicle.Tank; reflect old Fuel=low; discover young Vehicle.Tank; "
                 "reflect young Colour=red");
    MUST(late, CALL_REQUEST_CLASS_ATTRIBUTE_VALUE_UPDATE, MEMBERS(object_class("Vehicle"), "Colour"));
    EXPECT(owner, "provideAttributeValueUpdate young Colour");
    subscribe_attributes(early, "Vehicle.Tank", "Colour", 0);
    update(owner, young, "Colour=blue", UNTIMED);
    EXPECT(early, "reflect young Colour=blue");
}

TEST(a_subclass_from_a_later_module_reaches_the_subscribers_of_its_superclass)
{
    struct actor *watcher = join_watching("watcher", "Vehicle", "Name");
    struct actor *owner = join_with("owner", MODULE(OBJECTS(OBJECT("Vehicle", OBJECT("Jeep", "")))), NULL);
    publish_attributes(owner, "Vehicle.Jeep", "Name");
    MUST(owner, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(object_class("Vehicle.Jeep")));
    EXPECT(watcher, "discover HLAobject.owner.1 Vehicle");
}

static const struct {
    enum exception outcome;
    const char *seen;
} resignations[RESIGN_ACTIONS] = {
    [RESIGN_DIVEST] = {NO_EXCEPTION, "discover t1 Vehicle"},
    [RESIGN_DELETE] = {NO_EXCEPTION, "discover t1 Vehicle; remove t1"},
    [RESIGN_CANCEL] = {E_FEDERATE_OWNS_ATTRIBUTES, "discover t1 Vehicle"},
    [RESIGN_DELETE_THEN_DIVEST] = {NO_EXCEPTION, "discover t1 Vehicle; remove t1"},
    [RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST] = {NO_EXCEPTION, "discover t1 Vehicle; remove t1"},
    [RESIGN_NO_ACTION] = {E_FEDERATE_OWNS_ATTRIBUTES, "discover t1 Vehicle"},
};

TEST_LOOP(the_resign_action_decides_what_becomes_of_objects, RESIGN_ACTIONS)
{
    struct actor *owner = join("owner"), *watcher = join_watching("watcher", "Vehicle", "Position");
    spawn_tank(owner, "t1", 0);
    REFUSED(owner, resignations[_i].outcome, CALL_RESIGN_FEDERATION_EXECUTION, NUMBER(_i));
    EXPECT(watcher, resignations[_i].seen);
    REFUSED(watcher, resignations[_i].outcome ? NO_EXCEPTION : E_NAME_NOT_FOUND, CALL_GET_FEDERATE_HANDLE,
            NAME("owner"));
    resign(watcher, _i);
}

TEST_LOOP(a_lost_connection_resigns_with_the_automatic_action, RESIGN_ACTIONS)
{
    struct actor *owner = join("owner"), *watcher = join_watching("watcher", "Vehicle", "Position");
    spawn_tank(owner, "t1", 0);
    MUST(owner, CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE, NUMBER(_i));
    actor_drop(owner);
    EXPECT(watcher, resignations[_i].seen);
    ck_assert_uint_gt(join("owner")->handle, watcher->handle);
}

TEST(deleting_does_not_suffice_without_the_privilege)
{
    struct actor *owner = join("owner");
    spawn_tank(owner, "t1", 0);
    MUST(owner, CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES,
         MEMBERS(object_class("Vehicle.Tank"), "HLAprivilegeToDeleteObject"));
    REFUSED(owner, E_FEDERATE_OWNS_ATTRIBUTES, CALL_RESIGN_FEDERATION_EXECUTION, NUMBER(RESIGN_DELETE));
    REFUSED(owner, E_INVALID_RESIGN_ACTION, CALL_RESIGN_FEDERATION_EXECUTION, NUMBER(RESIGN_ACTIONS));
    resign(owner, RESIGN_DELETE_THEN_DIVEST);
}

TEST(a_federate_that_joins_again_starts_afresh)
{
    struct actor *owner = join("owner"), *actor = join_watching("a", "Vehicle", "Position");
    publish_interaction(actor, "Chat");
    MUST(actor, CALL_RESERVE_OBJECT_INSTANCE_NAME, NAME("t1"));
    resign(actor, RESIGN_NO_ACTION);
    OUTCOME_IS(actor, NO_EXCEPTION, try_join_with(actor, "a", battlefield_fom, NULL));
    spawn_tank(owner, "t1", 0);
    EXPECT(actor, "objectInstanceNameReservationSucceeded t1");
    OUTCOME_IS(actor, E_INTERACTION_CLASS_NOT_PUBLISHED, try_interact(actor, "Chat", "", 0, UNTIMED));
}
