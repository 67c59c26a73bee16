/* The objects of the federation and of its federates. */
#include "rtid/federation/management.h"
#include "rtid/mom/mom.h"
#include "tests/mom/support.h"
#include "tests/support/pacing.h"

#define FEDERATE "HLAmanager.HLAfederate"
#define FEDERATION "HLAmanager.HLAfederation"

static struct actor *manager, *worker;

static void begin(void)
{
    pacing_begin();
    manager = join("manager");
    worker = join("worker");
}

FIXTURE(begin, world_end);

static Hla__HandleSet *attributes_of(const char *class_name, const char *names)
{
    const struct fom *model = world_federation()->fom;
    uint32_t handles[32], count = 0;
    char *place, *copy = world_text("%s", names);
    for (char *name = strtok_r(copy, " ", &place); name; name = strtok_r(NULL, " ", &place))
        handles[count++] =
            fom_member_named(model, fom_class_named(model, OBJECT_CLASS, class_name), world_text("HLA%s", name))
                ->handle;
    return box_handle_set(&world.memory, handles, count);
}

static void watch(const char *class_name, const char *names)
{
    MUST(manager, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES,
         &(Hla__Members){.subject = object_class(class_name), .members = attributes_of(class_name, names)});
}

static Hla__Members *of_worker(const char *names)
{
    Hla__Members *arguments = new_message(&hla__members__descriptor);
    arguments->subject = boxed(FEDERATION_OBJECT + worker->handle);
    arguments->members = attributes_of(FEDERATE, names);
    return arguments;
}

TEST(each_federate_has_an_object_from_its_join_to_its_resignation)
{
    ck_assert_ptr_null(world_federation()->management.object);
    watch(FEDERATE, "federateHandle federateName federateType");
    REPORTED(
        manager,
        "discoverObjectInstance; HLAfederate.manager federateHandle=4,1 federateName='manager federateType='actor; "
        "discoverObjectInstance; HLAfederate.worker federateHandle=4,2 federateName='worker federateType='actor");
    resign(worker, RESIGN_NO_ACTION);
    actor_drop(join("worker"));
    REPORTED(manager,
             "removeObjectInstance; discoverObjectInstance; "
             "HLAfederate.worker federateHandle=4,3 federateName='worker federateType='actor; removeObjectInstance");
}

TEST(a_conditional_attribute_is_sent_when_it_changes)
{
    regulate(manager, 1);
    watch(FEDERATE, "timeConstrained timeManagerState attributeScopeAdvisory automaticResignAction");
    reports(manager);
    constrain(worker);
    switch_on(worker, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH);
    MUST(worker, CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE, NUMBER(RESIGN_NO_ACTION));
    request_advance(worker, 5);
    REPORTED(manager, "HLAfederate.worker timeConstrained=1; HLAfederate.worker attributeScopeAdvisory=1; "
                      "HLAfederate.worker automaticResignAction=5; HLAfederate.worker timeManagerState=1");
    request_advance(manager, 9);
    REPORTED(manager, "timeAdvanceGrant; HLAfederate.worker timeManagerState=0");
}

TEST(counts_and_queues_are_sent_on_request)
{
    static const char names[] =
        "ROlength TSOlength updatesSent reflectionsReceived interactionsSent objectInstancesUpdated "
        "objectInstancesReflected objectInstancesRegistered objectInstancesDiscovered "
        "objectInstancesDeleted objectInstancesThatCanBeDeleted lookahead";
    struct actor *other = join_regulating("other", 1);
    subscribe_attributes(worker, "Vehicle", "Position Name", 0);
    constrain(worker);
    uint32_t own = spawn_tank(worker, "t1", 0), foreign = spawn_tank(other, "t2", 0);
    delete_object(worker, spawn_tank(worker, "t3", 0), UNTIMED);
    for (int i = 0; i < 3; i++)
        update(worker, own, "Name=a", UNTIMED);
    update(other, foreign, "Name=b", UNTIMED);
    update(other, foreign, "Name=c", UNTIMED);
    update(other, foreign, "Position=d", 7);
    watch(FEDERATE, names);
    reports(manager);
    MUST(manager, CALL_REQUEST_INSTANCE_ATTRIBUTE_VALUE_UPDATE, of_worker(names));
    REPORTED(manager, "HLAfederate.worker lookahead=0 ROlength=2 TSOlength=1 reflectionsReceived=2 updatesSent=3 "
                      "interactionsSent=0 objectInstancesUpdated=1 objectInstancesReflected=1 objectInstancesDeleted=1 "
                      "objectInstancesRegistered=2 objectInstancesDiscovered=1 objectInstancesThatCanBeDeleted=1");
}

TEST(an_object_counts_as_reflected_even_just_after_a_like_update_that_is_queued)
{
    struct actor *other = join_regulating("other", 1);
    subscribe_attributes(worker, "Vehicle", "Position", 0);
    constrain(worker);
    uint32_t tank = spawn_tank(other, "t1", 0);
    request_advance(worker, 0.5);
    watch(FEDERATE, "objectInstancesReflected");
    update(other, tank, "Position=queued", 7);
    update(other, tank, "Position=now", UNTIMED);
    reports(manager);
    MUST(manager, CALL_REQUEST_INSTANCE_ATTRIBUTE_VALUE_UPDATE, of_worker("objectInstancesReflected"));
    REPORTED(manager, "HLAfederate.worker objectInstancesReflected=1");
}

static void pass_seconds(uint64_t seconds)
{
    now += seconds * SECOND;
    mom_send_periodic_reports(&world.sessions.executive);
    world_read();
}

TEST(set_timing_turns_periodic_updates_on_and_off)
{
    watch(FEDERATE, "timeGrantedTime timeAdvancingTime");
    reports(manager);
    manage(manager, "HLAfederate.HLAadjust.HLAsetTiming", "HLAfederate=@2 HLAreportPeriod=2");
    ck_assert_uint_eq(world.sessions.executive.next_report, 2 * SECOND);
    pass_seconds(1);
    REPORTED(manager, "%s", "");
    pass_seconds(1);
    pass_seconds(3);
    REPORTED(manager, "HLAfederate.worker timeGrantedTime=2000 timeAdvancingTime=0; "
                      "HLAfederate.worker timeGrantedTime=3000 timeAdvancingTime=0");
    manage(manager, "HLAfederate.HLAadjust.HLAsetTiming", "HLAfederate=@2 HLAreportPeriod=0");
    pass_seconds(9);
    REPORTED(manager, "%s", "");
    ck_assert_uint_eq(world.sessions.executive.next_report, 0);
}

TEST(the_federations_object_follows_its_members_modules_and_auto_provide)
{
    watch(FEDERATION, "federationName federatesInFederation MIMdesignator autoProvide");
    REPORTED(manager, "discoverObjectInstance; HLAfederation federationName='exercise federatesInFederation=2,4,1,4,2 "
                      "MIMdesignator='HLAstandardMIM autoProvide=0");
    resign(worker, RESIGN_NO_ACTION);
    manage(manager, "HLAfederation.HLAadjust.HLAsetSwitches", "HLAautoProvide=1");
    REPORTED(manager, "HLAfederation federatesInFederation=1,4,1; HLAfederation autoProvide=1");
    ck_assert(ask_number(manager, CALL_GET_AUTO_PROVIDE_SWITCH, NOTHING));
    watch(FEDERATION, "currentFDD");
    join_with("painter", MODULE(OBJECTS(OBJECT("Easel", ""))), NULL);
    assert_contains(reports(manager), "<name>Easel</name>");
}

TEST(the_rti_owns_them_and_keeps_them)
{
    watch(FEDERATE, "federateName");
    reports(manager);
    Hla__Members *name = of_worker("federateName");
    MUST(manager, CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES,
         &(Hla__Members){.subject = object_class(FEDERATE), .members = name->members});
    MUST(manager, CALL_QUERY_ATTRIBUTE_OWNERSHIP, name);
    MUST(manager, CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION, name);
    REPORTED(manager, "attributeIsOwnedByRTI; attributeOwnershipUnavailable");
    REFUSED(manager, E_DELETE_PRIVILEGE_NOT_HELD, CALL_DELETE_OBJECT_INSTANCE, &(Hla__Delete){.object = name->subject});
}

TEST(every_attribute_of_both_classes_has_a_value)
{
    static const char *const classes[] = {FEDERATE, FEDERATION};
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        const struct fom_class *class = fom_class_named(world_federation()->fom, OBJECT_CLASS, classes[i]);
        Hla__Members all = {.subject = object_class(classes[i]),
                            .members = box_handle_set(&world.memory, class->members.items, class->members.count)};
        MUST(manager, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES, &all);
        reports(manager);
        MUST(manager, CALL_REQUEST_CLASS_ATTRIBUTE_VALUE_UPDATE, &all);
        const char *heard = reports(manager);
        for (uint32_t slot = 1; slot < class->members.count; slot++)
            assert_contains(
                heard,
                world_text(" %s=",
                           fom_member(world_federation()->fom, OBJECT_CLASS, class->members.items[slot])->name + 3));
    }
}

TEST(a_handle_in_the_form_of_the_mim_serves_in_a_call)
{
    uint8_t counted[BOXED_U64_SIZE];
    ck_assert_str_eq(ask_name(manager, CALL_GET_FEDERATE_NAME, HANDLE(box_u64(counted, UINT64_C(4) << 32 | 2))),
                     "worker");
    REFUSED(manager, E_INVALID_FEDERATE_HANDLE, CALL_GET_FEDERATE_NAME, HANDLE(box_u64(counted, 2)));
}

TEST(a_resignation_answers_those_who_want_an_attribute_of_its_object)
{
    struct actor *owner =
        join_with("owner", MODULE(OBJECTS(OBJECT("HLAmanager", OBJECT("HLAfederate", ATTRIBUTE("Mood", ""))))), NULL);
    uint32_t mood =
        fom_member_named(world_federation()->fom, world_federation()->management.federate_class, "Mood")->handle;
    struct actor *bidders[] = {owner, manager};
    for (size_t i = 0; i < COUNT_OF(bidders); i++) {
        MUST(bidders[i], CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES,
             &(Hla__Members){.subject = object_class(FEDERATE), .members = attributes_of(FEDERATE, "federateName")});
        MUST(bidders[i], CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES,
             &(Hla__Members){.subject = object_class(FEDERATE), .members = set_of(mood)});
        MUST(bidders[i], CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION,
             &(Hla__Members){.subject = boxed(FEDERATION_OBJECT + worker->handle), .members = set_of(mood)});
    }
    reports(manager);
    resign(worker, RESIGN_NO_ACTION);
    REPORTED(manager, "attributeOwnershipUnavailable; removeObjectInstance");
}
