/* Requests, reports, adjustments and services. The worker has the handle 2. */
#include "tests/mom/support.h"

#define REPORT(name) "HLAfederate.HLAreport.HLAreport" name
#define REQUEST(name) "HLAfederate.HLArequest.HLArequest" name
#define SERVICE(name) "HLAfederate.HLAservice.HLA" name
#define ADJUST(name) "HLAfederate.HLAadjust.HLA" name

static struct actor *manager, *worker;

static void begin(void)
{
    world_begin();
    manager = join("manager");
    worker = join("worker");
    subscribe_to_reports(manager, REPORT("MOMexception"));
}

FIXTURE(begin, world_end);

static uint32_t attribute_number(const char *name)
{
    return unbox_handle(attributes(name)->handles[0]);
}

static struct actor *join_as_of_2010(const char *name)
{
    return join_with_settings(name, "API.version=IEEE 1516-2010");
}

TEST(publications_are_reported_by_class_and_none_with_a_count_of_zero)
{
    subscribe_to_reports(manager, REPORT("ObjectClassPublication"));
    subscribe_to_reports(manager, REPORT("InteractionPublication"));
    subscribe_to_reports(manager, REPORT("DirectedInteractionPublication"));
    publish_attributes(worker, "Vehicle", "Name");
    publish_interaction(worker, "Chat");
    manage(manager, REQUEST("Publications"), "HLAfederate=@2");
    REPORTED(manager,
             "reportObjectClassPublication federate=4,2 numberOfClasses=1 objectClass=4,%u attributeList=2,4,1,4,%u; "
             "reportInteractionPublication federate=4,2 interactionClassList=1,4,%u; "
             "reportDirectedInteractionPublication federate=4,2 numberOfClasses=0",
             unbox_handle(object_class("Vehicle")), attribute_number("Name"), unbox_handle(interaction_class("Chat")));
}

TEST(subscriptions_are_reported_apart_if_they_differ_in_activity)
{
    subscribe_to_reports(manager, REPORT("ObjectClassSubscription"));
    subscribe_to_reports(manager, REPORT("InteractionSubscription"));
    uint32_t vehicle = unbox_handle(object_class("Vehicle")), chat = unbox_handle(interaction_class("Chat"));
    subscribe_attributes(worker, "Vehicle", "Position", 0);
    manage(manager, SERVICE("subscribeObjectClassAttributes"),
           "HLAfederate=@2 HLAobjectClass=@%u HLAattributeList=[%u] HLAactive=0", vehicle, attribute_number("Name"));
    manage(manager, SERVICE("subscribeInteractionClass"), "HLAfederate=@2 HLAinteractionClass=%u HLAactive=1", chat);
    manage(manager, REQUEST("Subscriptions"), "HLAfederate=@2");
    const char *each = "reportObjectClassSubscription federate=4,2 numberOfClasses=1 objectClass=4,";
    REPORTED(manager,
             "%s%u attributeList=1,4,%u active=1 maxUpdateRate='HLAdefault; %s%u attributeList=1,4,%u active=0 "
             "maxUpdateRate='HLAdefault; reportInteractionSubscription federate=4,2 interactionClassList=1,4,%u,1",
             each, vehicle, attribute_number("Position"), each, vehicle, attribute_number("Name"), chat);
}

TEST(traffic_is_reported_by_transportation_in_each_subscribers_edition)
{
    struct actor *evolved = join_as_of_2010("evolved");
    subscribe_to_reports(manager, REPORT("UpdatesSent"));
    subscribe_to_reports(evolved, REPORT("UpdatesSent"));
    uint32_t tank = spawn_tank(worker, "t1", 0), class = unbox_handle(object_class("Vehicle.Tank"));
    update(worker, tank, "Name=a Noise=b", UNTIMED);
    update(worker, tank, "Noise=c", UNTIMED);
    manage(manager, REQUEST("UpdatesSent"), "HLAfederate=@2");
    REPORTED(manager,
             "reportUpdatesSent federate=4,2 transportation=4,1 updateCounts=1,4,%u,1; "
             "reportUpdatesSent federate=4,2 transportation=4,2 updateCounts=1,4,%u,2",
             class, class);
    REPORTED(evolved,
             "reportUpdatesSent federate=4,2 transportation='HLAreliable updateCounts=1,4,%u,1; "
             "reportUpdatesSent federate=4,2 transportation='HLAbestEffort updateCounts=1,4,%u,2",
             class, class);
}

/* The answer to HLArequestX is HLAreportX, but for the two about declarations. */
TEST(every_request_is_answered)
{
    uint32_t tank = spawn_tank(worker, "t1", 0), answered = 0;
    resign(worker, RESIGN_DIVEST);
    join_with("painter", MODULE(OBJECTS(OBJECT("Easel", ""))), NULL);
    vec_for_each (class, &world_federation()->fom->classes[INTERACTION_CLASS]) {
        const char *name = strstr((*class)->name, "HLAmanager."),
                   *leaf = strstr((*class)->name, ".HLArequest.HLArequest");
        if (!leaf || strstr(leaf, "Publications") || strstr(leaf, "Subscriptions"))
            continue;
        name += strlen("HLAmanager.");
        const char *what = leaf + strlen(".HLArequest.HLArequest");
        subscribe_to_reports(manager, world_text("%.*s.HLAreport.HLAreport%s", (int)(leaf - name), name, what));
        manage(manager, name, "%s %s", strstr(name, "HLAfederate.") ? "HLAfederate=@3" : "",
               strstr(what, "Information") ? world_text("HLAobjectInstance=@%u", tank)
               : strstr(what, "module")    ? "HLAFOMmoduleIndicator=0"
               : strstr(what, "Status")    ? "HLAsyncPointName='go"
                                           : "");
        const char *heard = reports(manager);
        ck_assert_msg(strstr(heard, world_text("report%s ", what)) == heard, "%s: %.200s", name, heard);
        answered++;
    }
    ck_assert_uint_eq(answered, 15);
}

TEST(a_synchronization_point_is_reported_with_who_has_achieved_it)
{
    subscribe_to_reports(manager, "HLAfederation.HLAreport.HLAreportSynchronizationPointStatus");
    MUST(worker, CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT, &(Hla__SynchronizationPoint){.label = "go"});
    manage(manager, SERVICE("synchronizationPointAchieved"), "HLAfederate=@2 HLAlabel='go");
    manage(manager, "HLAfederation.HLArequest.HLArequestSynchronizationPointStatus", "HLAsyncPointName='go");
    REPORTED(manager, "announceSynchronizationPoint; "
                      "reportSynchronizationPointStatus syncPointName='go syncPointFederates=2,4,1,2,4,2,3");
}

TEST(a_service_is_called_on_a_federates_behalf)
{
    manage(manager, SERVICE("enableTimeRegulation"), "HLAfederate=@2 HLAlookahead=t1");
    manage(manager, SERVICE("timeAdvanceRequest"), "HLAfederate=@2 HLAtimeStamp=t4");
    EXPECT(worker, "timeRegulationEnabled 0; grant 4");
    subscribe_attributes(manager, "Vehicle", "Position", 0);
    uint32_t tank = spawn_tank(worker, "t1", 0);
    manage(manager, SERVICE("changeAttributeOrderType"),
           "HLAfederate=@2 HLAobjectInstance=@%u HLAattributeList=[%u] HLAsendOrder=1", tank,
           attribute_number("Position"));
    update(worker, tank, "Position=early", 1);
    manage(manager, SERVICE("deleteObjectInstance"), "HLAfederate=@2 HLAobjectInstance=@%u HLAtimeStamp=t9", tank);
    EXPECT(manager, "discover t1 Vehicle; reflect t1 Position=early @1 (ro); remove t1 @9 (ro)");
}

/* With no parameter but the federate, each is either carried out or reported. */
TEST(every_service_and_adjustment_is_known)
{
    uint32_t served = 0;
    switch_on(worker, CALL_SET_SERVICE_REPORTING_SWITCH);
    subscribe_to_reports(manager, REPORT("ServiceInvocation"));
    vec_for_each (class, &world_federation()->fom->classes[INTERACTION_CLASS]) {
        if (!strstr((*class)->name, "HLAfederate.HLAservice.") && !strstr((*class)->name, "HLAfederate.HLAadjust."))
            continue;
        const char *name = strstr((*class)->name, "HLAfederate.");
        manage(manager, name, "HLAfederate=@2 %s", strstr(name, "Switches") ? "HLAexceptionReporting=0" : "");
        ck_assert_msg(*reports(manager), "%s has no effect", name);
        served++;
    }
    ck_assert_uint_eq(served, 41);
}

TEST_LOOP(a_federate_can_be_resigned_by_another_or_by_itself, 2)
{
    struct actor *sender = _i == 0 ? join_as_of_2010("evolved") : worker;
    subscribe_attributes(manager, "Vehicle", "Position", 0);
    spawn_tank(worker, "t1", 0);
    transcript(worker);
    manage(sender, SERVICE("resignFederationExecution"), "HLAfederate=@2 HLAresignAction=%d",
           RESIGN_DELETE + (_i == 0));
    EXPECT(worker, "federateResigned a federate sent HLAresignFederationExecution");
    EXPECT(manager, "discover t1 Vehicle; remove t1");
    REFUSED(worker, E_FEDERATE_NOT_EXECUTION_MEMBER, CALL_QUERY_LOGICAL_TIME, NOTHING);
}

TEST(a_fault_is_reported_with_its_cause)
{
    static const char start[] =
        "reportMOMexception federate=4,%d service='HLAinteractionRoot.HLAmanager.%s exception='%s parameterError=%d";
    manage(manager, SERVICE("timeAdvanceRequest"), "HLAfederate=@2");
    REPORTED(manager, start, 2, SERVICE("timeAdvanceRequest"), "parameter HLAtimeStamp is missing", 1);
    manage(manager, SERVICE("timeAdvanceRequest"), "HLAfederate=@2 HLAtimeStamp=5");
    REPORTED(manager, start, 2, SERVICE("timeAdvanceRequest"), "parameter HLAtimeStamp is not a time", 1);
    manage(manager, REQUEST("Publications"), "HLAfederate=@9");
    REPORTED(manager, start, 1, REQUEST("Publications"), "parameter HLAfederate is not the handle of a joined federate",
             1);
    manage(manager, SERVICE("disableTimeRegulation"), "HLAfederate=@2");
    REPORTED(manager, start, 2, SERVICE("disableTimeRegulation"),
             "TimeRegulationIsNotEnabled: \"worker\" is not regulating", 0);
}

TEST(modify_attribute_state_moves_ownership_without_a_word)
{
    subscribe_attributes(manager, "Vehicle", "Position", 0);
    uint32_t tank = spawn_tank(worker, "t1", 0);
    static const char format[] = "HLAfederate=@1 HLAobjectInstance=@%u HLAattribute=@%u HLAattributeState=%d";
    manage(manager, ADJUST("modifyAttributeState"), format, tank, attribute_number("Name"), 1);
    assert_contains(reports(manager), "does not publish");
    publish_attributes(manager, "Vehicle", "Name");
    transcript(worker);
    manage(manager, ADJUST("modifyAttributeState"), format, tank, attribute_number("Name"), 1);
    EXPECT(manager, "");
    EXPECT(worker, "");
    update(manager, tank, "Name=a", UNTIMED);
    OUTCOME_IS(worker, E_ATTRIBUTE_NOT_OWNED, try_update(worker, tank, "Name=b", UNTIMED));
    manage(manager, ADJUST("modifyAttributeState"), format, tank, attribute_number("Name"), 0);
    OUTCOME_IS(manager, E_ATTRIBUTE_NOT_OWNED, try_update(manager, tank, "Name=c", UNTIMED));
}

TEST(modify_attribute_state_answers_the_new_owners_pending_acquisition)
{
    subscribe_attributes(manager, "Vehicle", "Position", 0);
    uint32_t tank = spawn_tank(worker, "t1", 0);
    publish_attributes(manager, "Vehicle", "Name");
    MUST(manager, CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION, MEMBERS(boxed(tank), "Name"));
    reports(manager);
    manage(manager, ADJUST("modifyAttributeState"),
           "HLAfederate=@1 HLAobjectInstance=@%u HLAattribute=@%u HLAattributeState=1", tank, attribute_number("Name"));
    REPORTED(manager, "attributeOwnershipAcquisitionNotification");
}

TEST(calls_and_callbacks_are_reported_while_the_switch_is_on)
{
    struct actor *evolved = join_as_of_2010("evolved");
    subscribe_to_reports(evolved, REPORT("ServiceInvocation"));
    manage(manager, ADJUST("setSwitches"), "HLAfederate=@2 HLAserviceReporting=1");
    ck_assert(ask_number(worker, CALL_GET_SERVICE_REPORTING_SWITCH, NOTHING));
    reports(evolved);
    subscribe_to_reports(manager, REPORT("ServiceInvocation"));
    request_advance(worker, 5);
    REPORTED(evolved, "reportServiceInvocation federate=4,2 service='TimeAdvanceRequest successIndicator=1 "
                      "suppliedArguments=1,1 returnedArguments=0 exception=0 serialNumber=2; "
                      "reportServiceInvocation federate=4,2 service='TimeAdvanceGrant successIndicator=1 "
                      "suppliedArguments=1,1 returnedArguments=0 exception=0 serialNumber=3");
    assert_contains(reports(manager), "suppliedArguments=1,31,4,");
    REFUSED(worker, E_FEDERATE_SERVICE_INVOCATIONS_ARE_BEING_REPORTED_VIA_MOM, CALL_SUBSCRIBE_INTERACTION_CLASS,
            HANDLE(interaction_class("HLAmanager." REPORT("ServiceInvocation"))));
    REFUSED(manager, E_REPORT_SERVICE_INVOCATIONS_ARE_SUBSCRIBED, CALL_SET_SERVICE_REPORTING_SWITCH,
            &(Hla__Flag){.value = true});
    assert_contains(reports(manager), "service='SubscribeInteractionClass successIndicator=0");
    switch_on(worker, CALL_SET_SEND_SERVICE_REPORTS_TO_FILE_SWITCH);
    ck_assert(ask_number(worker, CALL_GET_SEND_SERVICE_REPORTS_TO_FILE_SWITCH, NOTHING));
    REPORTED(manager, "%s", "");
}

TEST(reports_do_not_feed_on_each_other)
{
    subscribe_interaction(worker, "HLAmanager", 0);
    switch_on(worker, CALL_SET_SERVICE_REPORTING_SWITCH);
    MUST(worker, CALL_QUERY_LOGICAL_TIME, NOTHING);
    REPORTED(worker, "manager; manager");
}

TEST(a_region_on_the_federate_dimension_picks_whose_exceptions_are_heard)
{
    struct actor *other = join("other");
    subscribe_interaction(manager, "HLAmanager." REPORT("Exception"), create_strip(manager, "HLAfederate", 2, 3));
    switch_on(other, CALL_SET_EXCEPTION_REPORTING_SWITCH);
    REFUSED(other, E_TIME_REGULATION_IS_NOT_ENABLED, CALL_QUERY_LOOKAHEAD, NOTHING);
    REFUSED(worker, E_TIME_REGULATION_IS_NOT_ENABLED, CALL_QUERY_LOOKAHEAD, NOTHING);
    REPORTED(manager, "%s", "");
    manage(manager, ADJUST("setExceptionReporting"), "HLAfederate=@2 HLAreportingState=1");
    ck_assert(ask_number(worker, CALL_GET_EXCEPTION_REPORTING_SWITCH, NOTHING));
    REFUSED(worker, E_TIME_REGULATION_IS_NOT_ENABLED, CALL_QUERY_LOOKAHEAD, NOTHING);
    REPORTED(manager, "reportException federate=4,2 service='QueryLookahead "
                      "exception='TimeRegulationIsNotEnabled: \"worker\" is not regulating");
}

static uint64_t much_later(void)
{
    return 60 * NANOSECONDS_PER_SECOND;
}

TEST(when_one_of_three_regulating_federates_is_killed_both_survivors_get_grants_and_a_report)
{
    struct actor *survivors[] = {manager, join("other")};
    regulate(worker, 1);
    for (int i = 0; i < 2; i++) {
        subscribe_to_reports(survivors[i], REPORT("FederateLost"));
        regulate(survivors[i], 1);
        constrain(survivors[i]);
    }
    for (int i = 0; i < 2; i++)
        request_advance(survivors[i], 10);
    ck_assert(session_suspend(worker->session));
    ck_assert_str_eq(reports(manager), "");
    world.sessions.executive.clock = much_later;
    sessions_expire(&world.sessions);
    world_read();
    for (int i = 0; i < 2; i++) {
        const char *heard = reports(survivors[i]);
        assert_contains(heard, "reportFederateLost federate=4,2 federateName='worker");
        assert_contains(heard, "timeAdvanceGrant");
    }
}

TEST(a_lost_federate_is_reported)
{
    subscribe_to_reports(manager, REPORT("FederateLost"));
    actor_drop(worker);
    REPORTED(
        manager,
        "reportFederateLost federate=4,2 federateName='worker timeStamp=8,0,0 faultDescription='its connection broke");
}
