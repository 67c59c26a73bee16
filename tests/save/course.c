/* The course of saves and restores, as federates see it. */
#include "rtid/save/store.h"
#include "tests/save/support.h"

FIXTURE(world_begin, world_end);

static enum exception try_timed_save(struct actor *actor, double time)
{
    return try_call(actor, CALL_REQUEST_FEDERATION_SAVE_WITH_TIME,
                    &(Hla__Save){.label = "s", .time = boxed_time(time)});
}

TEST(a_save_for_time_10_starts_for_nobody_early_and_refuses_a_join)
{
    struct actor *a = join_with_both("a", 1), *b = join_with_both("b", 1), *loose = join("loose");
    publish_interaction(a, "Ping");
    subscribe_interaction(b, "Ping", 0);
    interact(a, "Ping", "Note=due", 0, 10);
    interact(a, "Ping", "Note=later", 0, 11);
    OUTCOME_IS(a, NO_EXCEPTION, try_timed_save(a, 10));
    request_advance(b, 20);
    request_advance(a, 9);
    EXPECT(a, "grant 9");
    EXPECT(b, "");
    EXPECT(loose, "");
    request_advance(a, 20);
    EXPECT(a, "initiateFederateSaveWithTime s 10");
    EXPECT(b, "receive Ping Note=due @10; initiateFederateSaveWithTime s 10");
    EXPECT(loose, "initiateFederateSaveWithTime s 10");
    struct actor *late = actor_connect();
    OUTCOME_IS(late, E_SAVE_IN_PROGRESS, try_join_with(late, "late", battlefield_fom, NULL));
    all_call(CALL_FEDERATE_SAVE_BEGUN);
    all_call(CALL_FEDERATE_SAVE_COMPLETE);
    EXPECT(b, "federationSaved; receive Ping Note=later @11; grant 20");
    restore_from(a, "s");
    EXPECT(b, "federationRestored; receive Ping Note=later @11; grant 20");
}

TEST(a_time_must_be_one_that_nobody_can_have_passed_and_a_later_request_replaces_it)
{
    struct actor *c = join_constrained("c");
    OUTCOME_IS(c, E_FEDERATE_UNABLE_TO_USE_TIME, try_timed_save(c, 10));
    struct actor *r = join_regulating("r", 5);
    OUTCOME_IS(c, E_LOGICAL_TIME_ALREADY_PASSED, try_timed_save(c, 4));
    OUTCOME_IS(r, E_LOGICAL_TIME_ALREADY_PASSED, try_timed_save(r, 4));
    OUTCOME_IS(r, E_INVALID_LOGICAL_TIME, try_timed_save(r, -1));
    OUTCOME_IS(r, NO_EXCEPTION, try_timed_save(r, 5));
    request_advance(c, 6);
    OUTCOME_IS(r, NO_EXCEPTION, try_timed_save(r, 50));
    request_advance(r, 10);
    EXPECT(c, "grant 6");
}

TEST(a_flush_queue_request_stays_pending_across_a_save)
{
    struct actor *r = join_regulating("r", 5), *c = join_constrained("c");
    publish_interaction(r, "Ping");
    subscribe_interaction(c, "Ping", 0);
    interact(r, "Ping", "Note=n", 0, 7);
    MUST(r, CALL_REQUEST_FEDERATION_SAVE, NAME("s"));
    time_call(c, CALL_FLUSH_QUEUE_REQUEST, 9);
    EXPECT(c, "initiateFederateSave s");
    all_call(CALL_FEDERATE_SAVE_BEGUN);
    all_call(CALL_FEDERATE_SAVE_COMPLETE);
    EXPECT(c, "federationSaved; receive Ping Note=n @7; flushQueueGrant 5 7");
    restore_from(r, "s");
    EXPECT(c, "federationRestored; receive Ping Note=n @7; flushQueueGrant 5 7");
}

TEST(an_update_in_flight_is_delivered_after_the_save_and_after_each_restore)
{
    struct actor *a = join("a"), *b = join_watching("b", "Vehicle", "Name");
    uint32_t tank = spawn_tank(a, "t1", 0);
    MUST(b, CALL_REQUEST_FEDERATION_SAVE, NAME("s"));
    update(a, tank, "Name=flying", UNTIMED);
    all_call(CALL_FEDERATE_SAVE_BEGUN);
    OUTCOME_IS(a, E_SAVE_IN_PROGRESS, try_update(a, tank, "Name=late", UNTIMED));
    all_call(CALL_FEDERATE_SAVE_COMPLETE);
    EXPECT(b, "discover t1 Vehicle; initiateFederateSave s; federationSaved; reflect t1 Name=flying");
    delete_object(a, tank, UNTIMED);
    for (int i = 0; i < 2; i++) {
        restore_from(b, "s");
        update(a, tank, "Name=back", UNTIMED);
        EXPECT(b, "federationRestored; reflect t1 Name=flying; reflect t1 Name=back");
    }
}

/* By the numbers of the protocol. */
static bool is_refused_meanwhile(uint32_t number, bool saving)
{
    if (number >= 25 && number <= 34 && number != 30)
        return number != 28 && number != 33 && (number < 30) != saving;
    return number >= 15 && number != 19 && !(number >= 124 && number <= 147) && !(number >= 151 && number <= 155) &&
           number != 1002 && number != 1010 && number != 1012;
}

TEST_LOOP(exactly_the_calls_that_the_standard_lists_are_refused_meanwhile, 2)
{
    bool saving = _i == 0;
    struct actor *a = join("a"), *outsider = actor_connect();
    join("b");
    save_as(a, "s");
    for (uint32_t number = 1; number < CALL_NUMBER_END; number++) {
        if (!call_type(number) || number == CALL_RESIGN_FEDERATION_EXECUTION || number == CALL_DISCONNECT)
            continue;
        try_call(a, saving ? CALL_REQUEST_FEDERATION_SAVE : CALL_REQUEST_FEDERATION_RESTORE, NAME("s"));
        try_call(a, CALL_FEDERATE_SAVE_BEGUN, NOTHING);
        void *arguments = new_message(call_type(number)->arguments);
        bool joins = number >= CALL_JOIN_FEDERATION_EXECUTION && number < CALL_RESIGN_FEDERATION_EXECUTION;
        if (joins && number < CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME)
            ((Hla__Join *)arguments)->federation = "exercise";
        else if (joins)
            ((Hla__JoinWithName *)arguments)->federation = "exercise";
        enum exception outcome = try_call(joins ? outsider : a, number, arguments);
        ck_assert_msg((outcome == (saving ? E_SAVE_IN_PROGRESS : E_RESTORE_IN_PROGRESS)) ==
                          is_refused_meanwhile(number, saving),
                      "%s gave %s", call_type(number)->name, exception_name(outcome));
    }
}

TEST(each_step_is_refused_out_of_turn_and_the_status_follows_it)
{
    struct actor *a = join("a"), *b = join("b");
    REFUSED(a, E_SAVE_NOT_INITIATED, CALL_FEDERATE_SAVE_BEGUN, NOTHING);
    REFUSED(a, E_SAVE_NOT_IN_PROGRESS, CALL_ABORT_FEDERATION_SAVE, NOTHING);
    REFUSED(a, E_RESTORE_NOT_REQUESTED, CALL_FEDERATE_RESTORE_COMPLETE, NOTHING);
    REFUSED(a, E_RESTORE_NOT_IN_PROGRESS, CALL_ABORT_FEDERATION_RESTORE, NOTHING);
    MUST(a, CALL_REQUEST_FEDERATION_SAVE, NAME("s"));
    REFUSED(a, E_FEDERATE_HAS_NOT_BEGUN_SAVE, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    for (uint32_t status = 1; status <= 3; status++) {
        all_forget();
        MUST(b, CALL_QUERY_FEDERATION_SAVE_STATUS, NOTHING);
        const Hla__SaveStatusReport *report = next_callback(b, CALLBACK_FEDERATION_SAVE_STATUS_RESPONSE);
        ck_assert_uint_eq(report->report->statuses[0]->status, status);
        ck_assert_uint_eq(report->report->statuses[1]->status, 1);
        MUST(status < 3 ? a : b, status == 2 ? CALL_FEDERATE_SAVE_COMPLETE : CALL_FEDERATE_SAVE_BEGUN, NOTHING);
    }
    MUST(b, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    EXPECT(a, "federationSaved");
}

TEST_LOOP(a_save_or_a_restore_that_fails_says_why_and_changes_nothing, 8)
{
    bool saving = _i < 4;
    struct actor *a = join("a"), *b = join("b");
    if (!saving)
        save_as(a, "s");
    uint32_t tank = spawn_tank(a, "t1", 0);
    MUST(a, saving ? CALL_REQUEST_FEDERATION_SAVE : CALL_REQUEST_FEDERATION_RESTORE, NAME("s"));
    if (saving)
        all_call(CALL_FEDERATE_SAVE_BEGUN);
    all_forget();
    MUST(a, saving ? CALL_FEDERATE_SAVE_COMPLETE : CALL_FEDERATE_RESTORE_COMPLETE, NOTHING);
    if (_i % 4 == 0)
        MUST(b, saving ? CALL_FEDERATE_SAVE_NOT_COMPLETE : CALL_FEDERATE_RESTORE_NOT_COMPLETE, NOTHING);
    else if (_i % 4 == 1)
        resign(b, RESIGN_NO_ACTION);
    else if (_i % 4 == 2) {
        world.sessions.executive.is_stopping = saving; /* or else a save would go on */
        actor_drop(b);
    } else
        MUST(b, saving ? CALL_ABORT_FEDERATION_SAVE : CALL_ABORT_FEDERATION_RESTORE, NOTHING);
    static const uint32_t reasons[] = {1, 2, 2, 5, 1, 2, 2, 4};
    const Hla__Number *reason =
        next_callback(a, saving ? CALLBACK_FEDERATION_NOT_SAVED : CALLBACK_FEDERATION_NOT_RESTORED);
    ck_assert_uint_eq(reason->value, reasons[_i]);
    update(a, tank, "Name=still", UNTIMED);
    if (!saving)
        return;
    MUST(a, CALL_REQUEST_FEDERATION_RESTORE, NAME("s"));
    EXPECT(a, "requestFederationRestoreFailed s");
}

TEST(federates_are_matched_by_name_and_else_by_type)
{
    struct actor *a = join("a"), *b = join("b");
    save_as(a, "s");
    resign(a, RESIGN_NO_ACTION);
    all_forget();
    MUST(b, CALL_REQUEST_FEDERATION_RESTORE, NAME("s"));
    EXPECT(b, "requestFederationRestoreFailed s");
    resign(b, RESIGN_NO_ACTION);
    struct actor *stranger = join("stranger"), *again = join("a");
    MUST(again, CALL_REQUEST_FEDERATION_RESTORE, NAME("s"));
    EXPECT(again, "requestFederationRestoreSucceeded s; federationRestoreBegun; initiateFederateRestore s a");
    EXPECT(stranger, "federationRestoreBegun; initiateFederateRestore s b");
    MUST(again, CALL_FEDERATE_RESTORE_COMPLETE, NOTHING);
    MUST(again, CALL_QUERY_FEDERATION_RESTORE_STATUS, NOTHING);
    const Hla__RestoreStatusReport *report = next_callback(again, CALLBACK_FEDERATION_RESTORE_STATUS_RESPONSE);
    const Hla__RestoreStatus *first = report->report->statuses[0];
    ck_assert(unbox_handle(first->before) == 3 && unbox_handle(first->after) == 2 && first->status == 4);
    ck_assert_uint_eq(report->report->statuses[1]->status, 5);
    MUST(stranger, CALL_FEDERATE_RESTORE_COMPLETE, NOTHING);
    ck_assert_uint_eq(ask_handle(again, CALL_GET_FEDERATE_HANDLE, NAME("b")), 2);
}

TEST(memory_holds_only_so_many_saves_and_loses_none)
{
    struct actor *a = join("a");
    for (int i = 0; i <= MOST_SAVES_IN_MEMORY; i++)
        save_as(a, world_text("%d", i));
    EXPECT(a, "federationNotSaved");
    save_as(a, "1");
    EXPECT(a, "federationSaved");
    restore_from(a, "0");
    EXPECT(a, "federationRestored");
}

#define FOR_FEDERATE "HLAfederate.HLAservice.HLAfederate"

TEST(a_manager_follows_a_save_and_a_restore_and_acts_for_another_in_them)
{
    struct actor *m = join("m"), *silent = join("silent");
    subscribe_attributes(m, "HLAmanager.HLAfederation", "HLAlastSaveName HLAnextSaveName", 0);
    static const char *const services[] = {"SaveBegun", "SaveComplete", "RestoreComplete"};
    for (size_t i = 0; i < COUNT_OF(services); i++)
        publish_interaction(m, world_text("HLAmanager." FOR_FEDERATE "%s", services[i]));
    reports(m);
    MUST(m, CALL_REQUEST_FEDERATION_SAVE, NAME("s"));
    assert_contains(reports(m), "nextSaveName='s");
    MUST(m, CALL_FEDERATE_SAVE_BEGUN, NOTHING);
    MUST(m, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    manage(m, FOR_FEDERATE "SaveBegun", "HLAfederate=@2");
    manage(m, FOR_FEDERATE "SaveComplete", "HLAfederate=@2 HLAsuccessIndicator=1");
    REPORTED(m, "federationSaved; HLAfederation lastSaveName='s nextSaveName=0");
    save_as(m, "t");
    MUST(m, CALL_REQUEST_FEDERATION_RESTORE, NAME("s"));
    all_forget();
    MUST(m, CALL_FEDERATE_RESTORE_COMPLETE, NOTHING);
    manage(m, FOR_FEDERATE "RestoreComplete", "HLAfederate=@2 HLAsuccessIndicator=1");
    REPORTED(m, "federationRestored; HLAfederation lastSaveName='s nextSaveName=0");
    EXPECT(silent, "federationRestored");
}
