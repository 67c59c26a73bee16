/* Clause 7, case by case. */
#include "tests/services/support.h"

static struct actor *owner, *rival, *third;
static uint32_t tank;

static struct actor *join_able(const char *name)
{
    struct actor *actor = join_watching(name, "Vehicle", "Position Heading");
    publish_attributes(actor, "Vehicle", "Position Heading");
    return actor;
}

static void forget_callbacks(void)
{
    transcript(owner);
    transcript(rival);
    transcript(third);
}

static void begin(void)
{
    world_begin();
    owner = join_watching("owner", "Vehicle.Tank", "Position");
    rival = join_able("rival");
    third = join_able("third");
    tank = spawn_tank(owner, "t1", 0);
    forget_callbacks();
}

FIXTURE(begin, world_end);

#define ABOUT(names, text) \
    (&(Hla__Members){.subject = boxed(tank), .members = attributes(names), .tag = text_span(text)})
#define DIVEST CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE
#define OFFER CALL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE
#define ACQUIRE CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION
#define ACQUIRE_IF_AVAILABLE CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION_IF_AVAILABLE
#define PRIVILEGE "HLAprivilegeToDeleteObject"

static bool owns(struct actor *actor, const char *name)
{
    const Hla__Flag *flag =
        MUST(actor, CALL_IS_ATTRIBUTE_OWNED_BY_FEDERATE, MEMBER(boxed(tank), attributes(name)->handles[0]));
    return flag->value;
}

static void pass_to_rival(const char *names)
{
    MUST(rival, ACQUIRE, ABOUT(names, ""));
    MUST(owner, DIVEST, ABOUT(names, ""));
}

/* As users of Portico met it. */
TEST(a_negotiated_transfer_and_then_a_denied_one_leave_one_owner_and_the_bystander_alone)
{
    struct actor *bystander = join_watching("bystander", "Vehicle", "Position");
    transcript(bystander);
    MUST(owner, OFFER, ABOUT("Position", "take it"));
    EXPECT(rival, "requestAttributeOwnershipAssumption t1 Position #take it");
    MUST(rival, ACQUIRE, ABOUT("Position", "gladly"));
    EXPECT(owner, "requestDivestitureConfirmation t1 Position #gladly");
    ck_assert(owns(owner, "Position") && !owns(rival, "Position"));
    MUST(owner, CALL_CONFIRM_DIVESTITURE, ABOUT("Position", "yours"));
    EXPECT(rival, "attributeOwnershipAcquisitionNotification t1 Position #yours");
    ck_assert(!owns(owner, "Position") && owns(rival, "Position"));

    MUST(owner, ACQUIRE, ABOUT("Position", "back"));
    EXPECT(rival, "requestAttributeOwnershipRelease t1 Position #back");
    MUST(rival, CALL_ATTRIBUTE_OWNERSHIP_RELEASE_DENIED, ABOUT("Position", "no"));
    EXPECT(owner, "attributeOwnershipUnavailable t1 Position #no");
    OUTCOME_IS(owner, E_ATTRIBUTE_NOT_OWNED, try_update(owner, tank, "Position=a", UNTIMED));
    update(rival, tank, "Position=b", UNTIMED);
    EXPECT(owner, "reflect t1 Position=b");
    EXPECT(bystander, "reflect t1 Position=b");
}

TEST(what_is_divested_unconditionally_is_offered_until_someone_takes_it)
{
    MUST(owner, DIVEST, ABOUT("Position Fuel", "free"));
    EXPECT(owner, "");
    EXPECT(rival, "requestAttributeOwnershipAssumption t1 Position #free");
    struct actor *late = join_able("late"), *early = join("early");
    EXPECT(late, "discover t1 Vehicle; requestAttributeOwnershipAssumption t1 Position");
    publish_attributes(early, "Vehicle.Tank", "Fuel");
    subscribe_attributes(early, "Vehicle.Tank", "Heading", 0);
    EXPECT(early, "discover t1 Vehicle.Tank; requestAttributeOwnershipAssumption t1 Fuel");
    MUST(late, ACQUIRE_IF_AVAILABLE, ABOUT("Position Heading", "mine"));
    EXPECT(late, "attributeOwnershipAcquisitionNotification t1 Position #mine; "
                 "attributeOwnershipUnavailable t1 Heading #mine");
    EXPECT(join_able("later"), "discover t1 Vehicle");
}

TEST(bidders_are_served_in_order_and_the_new_owner_is_asked_about_the_rest)
{
    MUST(rival, ACQUIRE, ABOUT("Position", "1"));
    MUST(third, ACQUIRE, ABOUT("Position", "2"));
    const Hla__Handles *divested =
        MUST(owner, CALL_ATTRIBUTE_OWNERSHIP_DIVESTITURE_IF_WANTED, ABOUT("Position Heading", "here"));
    ck_assert_uint_eq(divested->set->n_handles, 1);
    ck_assert(owns(owner, "Heading"));
    EXPECT(rival, "attributeOwnershipAcquisitionNotification t1 Position #here; "
                  "requestAttributeOwnershipRelease t1 Position #2");
    EXPECT(third, "");
}

TEST(a_cancelled_divestiture_answers_the_willing_and_asks_about_the_insistent)
{
    MUST(owner, OFFER, ABOUT("Position", ""));
    MUST(rival, ACQUIRE_IF_AVAILABLE, ABOUT("Position", ""));
    MUST(third, ACQUIRE, ABOUT("Position", "please"));
    EXPECT(owner, "requestDivestitureConfirmation t1 Position");
    forget_callbacks();
    MUST(owner, CALL_CANCEL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE, ABOUT("Position", ""));
    EXPECT(rival, "attributeOwnershipUnavailable t1 Position");
    EXPECT(owner, "requestAttributeOwnershipRelease t1 Position #please");
}

TEST(after_a_cancelled_acquisition_the_divester_waits_for_another)
{
    MUST(rival, ACQUIRE, ABOUT("Position", ""));
    MUST(owner, OFFER, ABOUT("Position", ""));
    EXPECT(rival, "");
    MUST(rival, CALL_CANCEL_ATTRIBUTE_OWNERSHIP_ACQUISITION, ABOUT("Position", ""));
    EXPECT(rival, "confirmAttributeOwnershipAcquisitionCancellation t1 Position");
    REFUSED(owner, E_NO_ACQUISITION_PENDING, CALL_CONFIRM_DIVESTITURE, ABOUT("Position", ""));
    forget_callbacks();
    MUST(third, ACQUIRE, ABOUT("Position", ""));
    EXPECT(owner, "requestDivestitureConfirmation t1 Position");
}

TEST(each_call_refuses_what_it_must_and_changes_nothing)
{
    static const enum call_number of_owners[] = {DIVEST,
                                                 OFFER,
                                                 CALL_CONFIRM_DIVESTITURE,
                                                 CALL_ATTRIBUTE_OWNERSHIP_RELEASE_DENIED,
                                                 CALL_ATTRIBUTE_OWNERSHIP_DIVESTITURE_IF_WANTED,
                                                 CALL_CANCEL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE};
    for (size_t i = 0; i < COUNT_OF(of_owners); i++)
        REFUSED(rival, E_ATTRIBUTE_NOT_OWNED, of_owners[i], ABOUT("Position", ""));
    REFUSED(owner, E_ATTRIBUTE_DIVESTITURE_WAS_NOT_REQUESTED, CALL_CONFIRM_DIVESTITURE, ABOUT("Position", ""));
    REFUSED(owner, E_FEDERATE_OWNS_ATTRIBUTES, ACQUIRE, ABOUT("Position", ""));
    REFUSED(owner, E_ATTRIBUTE_ALREADY_OWNED, CALL_CANCEL_ATTRIBUTE_OWNERSHIP_ACQUISITION, ABOUT("Position", ""));
    REFUSED(rival, E_ATTRIBUTE_ACQUISITION_WAS_NOT_REQUESTED, CALL_CANCEL_ATTRIBUTE_OWNERSHIP_ACQUISITION,
            ABOUT("Position", ""));
    REFUSED(rival, E_ATTRIBUTE_NOT_PUBLISHED, ACQUIRE, ABOUT("Position Name", ""));
    REFUSED(rival, E_ATTRIBUTE_NOT_DEFINED, CALL_QUERY_ATTRIBUTE_OWNERSHIP, ABOUT("Fuel", ""));
    REFUSED(join_watching("passer-by", "Vehicle", "Name"), E_OBJECT_CLASS_NOT_PUBLISHED, ACQUIRE, ABOUT("Name", ""));
    REFUSED(join("stranger"), E_OBJECT_INSTANCE_NOT_KNOWN, CALL_IS_ATTRIBUTE_OWNED_BY_FEDERATE,
            MEMBER(boxed(tank), boxed(1)));
    EXPECT(owner, "");
    MUST(owner, OFFER, ABOUT("Position", ""));
    REFUSED(owner, E_ATTRIBUTE_ALREADY_BEING_DIVESTED, OFFER, ABOUT("Position Heading", ""));
    MUST(rival, ACQUIRE, ABOUT("Heading", ""));
    EXPECT(owner, "requestAttributeOwnershipRelease t1 Heading");
    REFUSED(rival, E_ATTRIBUTE_ALREADY_BEING_ACQUIRED, ACQUIRE_IF_AVAILABLE, ABOUT("Heading", ""));
}

TEST(a_query_names_each_owner)
{
    pass_to_rival("Position");
    MUST(owner, DIVEST, ABOUT("Name", ""));
    forget_callbacks();
    MUST(third, CALL_QUERY_ATTRIBUTE_OWNERSHIP, ABOUT("Position Heading Name Noise", ""));
    next_callback(third, CALLBACK_ATTRIBUTE_IS_NOT_OWNED);
    const Hla__MembersAndHandle *first = next_callback(third, CALLBACK_INFORM_ATTRIBUTE_OWNERSHIP);
    const Hla__MembersAndHandle *second = next_callback(third, CALLBACK_INFORM_ATTRIBUTE_OWNERSHIP);
    ck_assert(unbox_handle(first->handle) == owner->handle && first->members->n_handles == 2);
    ck_assert(unbox_handle(second->handle) == rival->handle && second->members->n_handles == 1);
}

TEST(the_privilege_to_delete_changes_hands_and_a_deletion_answers_the_bidders)
{
    pass_to_rival(PRIVILEGE);
    MUST(third, ACQUIRE, ABOUT("Position", ""));
    forget_callbacks();
    REFUSED(owner, E_DELETE_PRIVILEGE_NOT_HELD, CALL_DELETE_OBJECT_INSTANCE, &(Hla__Delete){.object = boxed(tank)});
    delete_object(rival, tank, UNTIMED);
    EXPECT(owner, "remove t1");
    EXPECT(third, "attributeOwnershipUnavailable t1 Position; remove t1");
}

TEST(a_pending_acquisition_holds_up_unpublishing_forgetting_and_resigning)
{
    MUST(rival, ACQUIRE, ABOUT("Position", ""));
    REFUSED(rival, E_OWNERSHIP_ACQUISITION_PENDING, CALL_UNPUBLISH_OBJECT_CLASS, HANDLE(object_class("Vehicle")));
    MUST(rival, CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES, MEMBERS(object_class("Vehicle"), "Heading"));
    REFUSED(rival, E_OWNERSHIP_ACQUISITION_PENDING, CALL_LOCAL_DELETE_OBJECT_INSTANCE, HANDLE(boxed(tank)));
    REFUSED(rival, E_OWNERSHIP_ACQUISITION_PENDING, CALL_RESIGN_FEDERATION_EXECUTION, NUMBER(RESIGN_DIVEST));
    resign(rival, RESIGN_CANCEL);
    MUST(owner, DIVEST, ABOUT("Position", ""));
    EXPECT(third, "requestAttributeOwnershipAssumption t1 Position");
}

TEST_LOOP(a_bidder_gets_what_its_owner_unpublishes_or_leaves_behind, 2)
{
    MUST(rival, ACQUIRE, ABOUT("Position", ""));
    if (_i == 0)
        MUST(owner, CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES,
             MEMBERS(object_class("Vehicle.Tank"), "Position Heading Name Noise Fuel"));
    else
        resign(owner, RESIGN_DIVEST);
    EXPECT(rival, "attributeOwnershipAcquisitionNotification t1 Position; "
                  "requestAttributeOwnershipAssumption t1 " PRIVILEGE " Heading");
}

TEST(the_old_owners_update_region_goes_and_one_that_the_new_owner_planned_applies)
{
    struct actor *west = join("west"), *east = join("east");
    struct box in_west = {0, 10, 0, 10}, in_east = {90, 99, 0, 10};
    MUST(owner, CALL_ASSOCIATE_REGIONS_FOR_UPDATES,
         PAIRS(boxed(tank), "Position Heading", create_region(owner, in_west)));
    MUST(rival, CALL_ASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Position", create_region(rival, in_east)));
    subscribe_attributes(west, "Vehicle", "Position", create_region(west, in_west));
    subscribe_attributes(east, "Vehicle", "Position Heading", create_region(east, in_east));
    EXPECT(west, "discover t1 Vehicle");
    EXPECT(east, "");
    pass_to_rival("Position Heading");
    update(rival, tank, "Position=a", UNTIMED);
    update(rival, tank, "Heading=b", UNTIMED);
    EXPECT(west, "");
    EXPECT(east, "discover t1 Vehicle; reflect t1 Position=a; reflect t1 Heading=b");
}

TEST(the_new_owner_has_its_own_defaults_and_is_advised)
{
    regulate(rival, 1);
    constrain(third);
    switch_on(rival, CALL_SET_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH);
    MUST(owner, CALL_CHANGE_ATTRIBUTE_ORDER_TYPE,
         &(Hla__AttributeOrder){.subject = boxed(tank), .attributes = attributes("Position")});
    pass_to_rival("Position");
    EXPECT(rival, "attributeOwnershipAcquisitionNotification t1 Position; turnUpdatesOnForObjectInstance t1 Position");
    update(rival, tank, "Position=a", 1);
    request_advance(rival, 5);
    request_advance(third, 2);
    EXPECT(third, "reflect t1 Position=a @1; grant 2");
}

TEST(an_owner_that_left_during_a_deletion_loses_its_attributes_when_that_is_retracted)
{
    pass_to_rival("Position");
    forget_callbacks();
    regulate(owner, 1);
    constrain(rival);
    constrain(third);
    uint64_t deletion = delete_object(owner, tank, 9);
    forget_callbacks();
    MUST(third, ACQUIRE, ABOUT("Heading", ""));
    EXPECT(third, "attributeOwnershipUnavailable t1 Heading");
    resign(rival, RESIGN_DIVEST);
    retract(owner, deletion);
    EXPECT(third, "requestAttributeOwnershipAssumption t1 Position");
}

TEST(an_attribute_that_a_later_module_adds_can_be_acquired)
{
    join_with("painter", MODULE(OBJECTS(OBJECT("Vehicle", ATTRIBUTE("Colour", TIMESTAMP)))), NULL);
    publish_attributes(rival, "Vehicle", "Colour");
    subscribe_attributes(third, "Vehicle", "Colour", 0);
    MUST(rival, ACQUIRE, ABOUT("Colour", ""));
    update(rival, tank, "Colour=red", UNTIMED);
    EXPECT(third, "reflect t1 Colour=red");
}

TEST(a_settled_value_outlasts_a_transfer_and_is_not_sent_back_to_its_author)
{
    settle_values(owner, tank, "Position=rest");
    pass_to_rival("Position");
    EXPECT(owner, "requestAttributeOwnershipRelease t1 Position");
    EXPECT(join_able("late"), "discover t1 Vehicle; reflect t1 Position=rest");
}

TEST(with_auto_provide_a_discovery_asks_each_owner_for_what_is_in_scope)
{
    ck_assert_uint_eq(ask_number(owner, CALL_GET_AUTO_PROVIDE_SWITCH, NOTHING), false);
    world.federation = "providing";
    world.fom = battlefield_with_switches("<autoProvide isEnabled='true'/><advisoriesUseKnownClass isEnabled='true'/>");
    owner = join("owner");
    tank = spawn_tank(owner, "t2", 0);
    transcript(owner);
    rival = join_able("rival");
    EXPECT(owner, "provideAttributeValueUpdate t2 Position Heading");
    pass_to_rival("Heading");
    transcript(owner);
    transcript(rival);
    join_watching("late", "Vehicle", "Heading Name");
    EXPECT(owner, "provideAttributeValueUpdate t2 Name");
    EXPECT(rival, "provideAttributeValueUpdate t2 Heading");
    ck_assert(ask_number(owner, CALL_GET_AUTO_PROVIDE_SWITCH, NOTHING));
    ck_assert(ask_number(owner, CALL_GET_ADVISORIES_USE_KNOWN_CLASS_SWITCH, NOTHING));
}
