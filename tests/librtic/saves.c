/* Saves, restores and reporting, with a real rtid. */
#include "tests/librtic/world.h"

FIXTURE(world_start, world_stop);

TEST(a_restore_brings_back_the_time_the_pending_request_and_the_queue)
{
    rtic_object object = share_tank();
    enable_time();
    report(object, "kept", AT(3));
    OK(rtic_request_save, alice.rti, "s", rtic_no_time());
    OK(rtic_time_advance_request, bob.rti, rtic_integer_time(5));
    HEARD(bob, "save s;");
    for (struct actor *actor = &alice; actor; actor = actor == &alice ? &bob : NULL) {
        OK(rtic_save_begun, actor->rti);
        OK(rtic_save_complete, actor->rti, true);
    }
    HEARD(bob, "saved;");
    for (int round = 0; round < 2; round++) {
        OK(rtic_time_advance_request, alice.rti, rtic_integer_time(5));
        settle();
        ck_assert_ptr_nonnull(strstr(bob.heard.text, "kept"));
        ck_assert_int_eq(rtic_time_as_integer(rtic_granted_time(bob.rti)), 5);
        bob.heard.text[0] = '\0';
        OK(rtic_request_restore, alice.rti, "s");
        HEARD(bob, "restore begun for 2;restore s as bob 2;");
        OK(rtic_restore_complete, alice.rti, true);
        OK(rtic_restore_complete, bob.rti, true);
        HEARD(bob, "restored;");
        ck_assert(rtic_awaiting_grant(bob.rti));
        ck_assert_int_eq(rtic_time_as_integer(rtic_granted_time(bob.rti)), 0);
    }
}

TEST(a_manager_can_resign_a_federate_that_holds_up_a_save)
{
    rtic_interaction_class resign;
    rtic_parameter_value values[] = {{.value = {"\0\0\0\4\0\0\0\2", 8}}, {.value = {"\0\0\0\1", 4}}};
    OK(rtic_get_interaction_class_handle, alice.rti, "HLAmanager.HLAfederate.HLAservice.HLAresignFederationExecution",
       &resign);
    OK(rtic_get_parameter_handle, alice.rti, resign, "HLAfederate", &values[0].parameter);
    OK(rtic_get_parameter_handle, alice.rti, resign, "HLAresignAction", &values[1].parameter);
    OK(rtic_publish_interaction_class, alice.rti, resign);
    OK(rtic_request_save, alice.rti, "s", rtic_no_time());
    OK(rtic_save_begun, alice.rti);
    OK(rtic_send_interaction, alice.rti, resign, values, 2, NULL);
    HEARD(alice, "save s;not saved 2;");
    HEARD(bob, "save s;resigned a federate sent HLAresignFederationExecution;");
    OK(rtic_join, bob.rti, "World", "bob", NULL);
}

TEST(the_reporting_switches_take_effect_and_are_restored)
{
    static const rtic_switch switches[] = {RTIC_SWITCH_SERVICE_REPORTING, RTIC_SWITCH_EXCEPTION_REPORTING,
                                           RTIC_SWITCH_SEND_SERVICE_REPORTS_TO_FILE};
    rtic_interaction_class reported;
    OK(rtic_get_interaction_class_handle, bob.rti, "HLAmanager.HLAfederate.HLAreport.HLAreportException", &reported);
    OK(rtic_subscribe_interaction_class, bob.rti, reported, NULL);
    for (size_t i = 0; i < 3; i++)
        OK(rtic_set_switch, alice.rti, switches[i], true);
    OK(rtic_request_save, alice.rti, "s", rtic_no_time());
    for (struct actor *actor = &alice; actor; actor = actor == &alice ? &bob : NULL) {
        OK(rtic_save_begun, actor->rti);
        OK(rtic_save_complete, actor->rti, true);
    }
    for (size_t i = 0; i < 3; i++)
        OK(rtic_set_switch, alice.rti, switches[i], false);
    OK(rtic_request_restore, alice.rti, "s");
    OK(rtic_restore_complete, alice.rti, true);
    OK(rtic_restore_complete, bob.rti, true);
    HEARD(bob, "save s;saved;restore begun for 2;restore s as bob 2;restored;");
    for (size_t i = 0; i < 3; i++) {
        bool on = false;
        OK(rtic_get_switch, alice.rti, switches[i], &on);
        ck_assert(on);
    }
    ck_assert_int_eq(rtic_abort_save(alice.rti), RTIC_E_SAVE_NOT_IN_PROGRESS);
    settle();
    char expected[32];
    snprintf(expected, sizeof expected, "receive %u ", reported.id);
    ck_assert_msg(strstr(bob.heard.text, expected) == bob.heard.text, "only heard: %s", bob.heard.text);
}
