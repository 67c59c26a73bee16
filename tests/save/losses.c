/* Federates that are lost during a save. */
#include "tests/save/support.h"

#define RESIGN "HLAfederate.HLAservice.HLAresignFederationExecution"
#define AFTERMATH "reflect t1 Name=last; remove t1; grant 5"

static struct actor *survivor, *victim, *third;

/* The survivor waits in time for the victim, whose last update is postponed by the save. */
static void begin_save(void)
{
    survivor = join_constrained("survivor");
    subscribe_attributes(survivor, "Vehicle", "Name", 0);
    victim = join_regulating("victim", 1);
    third = join("third");
    uint32_t tank = spawn_tank(victim, "t1", 0);
    request_advance(survivor, 5);
    MUST(survivor, CALL_REQUEST_FEDERATION_SAVE, NAME("s"));
    update(victim, tank, "Name=last", UNTIMED);
    all_call(CALL_FEDERATE_SAVE_BEGUN);
    all_forget();
}

FIXTURE(world_begin, world_end);

/* With 1, the federation has lanes. */
TEST_LOOP(a_save_completes_and_each_restore_goes_on_as_it_did, 2)
{
    if (_i == 1)
        configure("priority.Vehicle", "7");
    begin_save();
    MUST(survivor, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    actor_drop(victim);
    EXPECT(survivor, "");
    MUST(third, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    EXPECT(survivor, "federationSaved; " AFTERMATH);
    for (int i = 0; i < 2; i++) {
        restore_from(survivor, "s");
        EXPECT(survivor, "federationRestored; " AFTERMATH);
        ck_assert_uint_eq(world_federation()->federates.count, 2);
    }
}

TEST(the_loss_of_the_last_that_was_awaited_ends_the_save)
{
    begin_save();
    MUST(survivor, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    MUST(third, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    actor_drop(victim);
    EXPECT(survivor, "federationSaved; " AFTERMATH);
}

TEST(one_that_had_saved_its_state_is_restored_in_a_newcomer)
{
    begin_save();
    MUST(victim, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    actor_drop(victim);
    all_call(CALL_FEDERATE_SAVE_COMPLETE);
    EXPECT(survivor, "federationSaved; " AFTERMATH);
    MUST(survivor, CALL_REQUEST_FEDERATION_RESTORE, NAME("s"));
    EXPECT(survivor, "requestFederationRestoreFailed s");
    join("victim");
    restore_from(survivor, "s");
    EXPECT(survivor, "federationRestored; reflect t1 Name=last");
}

TEST(it_also_resigns_if_the_save_then_fails)
{
    begin_save();
    actor_drop(victim);
    resign(third, RESIGN_NO_ACTION);
    next_callback(survivor, CALLBACK_FEDERATION_NOT_SAVED);
    EXPECT(survivor, AFTERMATH);
}

TEST(nobody_can_act_on_its_behalf_meanwhile)
{
    struct actor *manager = join("manager");
    subscribe_to_reports(manager, "HLAfederate.HLAreport.HLAreportMOMexception");
    publish_interaction(manager, "HLAmanager." RESIGN);
    begin_save();
    actor_drop(victim);
    manage(manager, RESIGN, "HLAfederate=@%u HLAresignAction=0", victim->handle);
    assert_contains(reports(manager), "the handle of a joined federate");
}

TEST(if_all_are_lost_nothing_is_saved)
{
    begin_save();
    actor_drop(victim);
    actor_drop(third);
    actor_drop(survivor);
    ck_assert_uint_eq(world_federation()->federates.count, 0);
    ck_assert_uint_eq(world_federation()->saves.kept.count, 0);
}
