#include "tests/librtic/world.h"
#include "tests/support/loopback.h"

#define EXTRA_MODULE                                                                                        \
    BYTES("<objectModel xmlns='http://standards.ieee.org/IEEE1516-2010'><objects><objectClass>"             \
          "<name>HLAobjectRoot</name><objectClass><name>Truck</name></objectClass></objectClass></objects>" \
          "</objectModel>")

FIXTURE(world_start, world_stop);

TEST(a_federation_lives_from_create_to_destroy)
{
    GIVES(RTIC_E_FEDERATION_EXECUTION_ALREADY_EXISTS, rtic_create_federation, bob.rti, "World", WORLD_FOM, 1, NULL);
    GIVES(RTIC_E_FEDERATE_ALREADY_EXECUTION_MEMBER, rtic_join, bob.rti, "World", "again", NULL);
    GIVES(RTIC_E_FEDERATE_IS_EXECUTION_MEMBER, rtic_disconnect, bob.rti);
    GIVES(RTIC_E_INVALID_RESIGN_ACTION, rtic_resign, bob.rti, (rtic_resign_action)9);
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    ck_assert_uint_eq(rtic_joined_federate(bob.rti).id, 0);
    ck_assert_int_eq(rtic_joined_time_type(bob.rti), RTIC_NO_TIME);
    GIVES(RTIC_E_FEDERATE_NAME_ALREADY_IN_USE, rtic_join, bob.rti, "World", "alice", NULL);
    GIVES(RTIC_E_FEDERATES_CURRENTLY_JOINED, rtic_destroy_federation, bob.rti, "World");
    OK(rtic_resign, alice.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_destroy_federation, bob.rti, "World");
    OK(rtic_disconnect, bob.rti);
    GIVES(RTIC_E_NOT_CONNECTED, rtic_disconnect, bob.rti);
    OK(rtic_connect, bob.rti, rtid.address, NULL);
    GIVES(RTIC_E_FEDERATION_EXECUTION_DOES_NOT_EXIST, rtic_join, bob.rti, "World", NULL, NULL);
}

TEST(federations_and_members_are_listed)
{
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_list_federations, bob.rti);
    OK(rtic_list_federation_members, bob.rti, "World");
    OK(rtic_list_federation_members, bob.rti, "Mars");
    HEARD(bob, "federations World:HLAfloat64Time;members of World alice:sender;no Mars;");
}

TEST(modules_come_from_files_and_from_memory)
{
    rtic_fom_module extra = {.content = EXTRA_MODULE};
    rtic_object_class truck;
    GIVES(RTIC_E_NAME_NOT_FOUND, rtic_get_object_class_handle, alice.rti, "Truck", &truck);
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_join, bob.rti, "World", NULL, &(rtic_join_options){.modules = &extra, .module_count = 1});
    OK(rtic_get_object_class_handle, alice.rti, "Truck", &truck);

    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_create_federation, bob.rti, "Other", WORLD_FOM, 1, &(rtic_create_options){.mim = &extra});
    OK(rtic_join, bob.rti, "Other", NULL, NULL);
    OK(rtic_get_object_class_handle, bob.rti, "Truck", &truck);
}

TEST(a_module_that_cannot_be_used_is_named)
{
    rtic_fom_module missing = {.path = WORLD_PATH ".missing"}, broken = {"broken.xml", BYTES("<objectModel")};
    GIVES(RTIC_E_COULD_NOT_OPEN_FOM, rtic_create_federation, bob.rti, "Other", &missing, 1, NULL);
    ERROR_MENTIONS(bob.rti, "world.xml.missing: No such file");
    GIVES(RTIC_E_COULD_NOT_OPEN_MIM, rtic_create_federation, bob.rti, "Other", WORLD_FOM, 1,
          &(rtic_create_options){.mim = &missing});
    GIVES(RTIC_E_COULD_NOT_OPEN_FOM, rtic_create_federation, bob.rti, "Other", &(rtic_fom_module){.path = "."}, 1,
          NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_create_federation, bob.rti, "Other", &(rtic_fom_module){0}, 1, NULL);
    GIVES(RTIC_E_ERROR_READING_FOM, rtic_create_federation, bob.rti, "Other", &broken, 1, NULL);
    ERROR_MENTIONS(bob.rti, "broken.xml");
}

TEST(settings_reach_rtid)
{
    rtic_setting settings[] = {{"grid-cells", "200"}, {"ddm-timing", "sundial"}};
    rtic_create_options options = {.settings = settings, .setting_count = 2};
    ck_assert_int_ne(rtic_create_federation(bob.rti, "Other", WORLD_FOM, 1, &options), RTIC_OK);
    ERROR_MENTIONS(bob.rti, "sundial");
    settings[1].value = "wall-clock";
    OK(rtic_create_federation, bob.rti, "Other", WORLD_FOM, 1, &options);
}

TEST(a_synchronization_point_waits_for_all)
{
    OK(rtic_register_synchronization_point, alice.rti, "go", NULL, 0, &BYTES("now"));
    HEARD(alice, "registered go;announce go #now;");
    OK(rtic_register_synchronization_point, bob.rti, "go", NULL, 0, NULL);
    HEARD(bob, "announce go #now;not unique go;");
    OK(rtic_synchronization_point_achieved, alice.rti, "go", true);
    HEARD_NOTHING(alice);
    OK(rtic_synchronization_point_achieved, bob.rti, "go", false);
    HEARD(alice, "synchronized go without %u;", rtic_joined_federate(bob.rti).id);
}

TEST(a_synchronization_point_may_be_for_some)
{
    rtic_federate only = rtic_joined_federate(bob.rti);
    OK(rtic_register_synchronization_point, alice.rti, "go", &only, 1, NULL);
    OK(rtic_synchronization_point_achieved, bob.rti, "go", true);
    HEARD(bob, "announce go;synchronized go;");
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_register_synchronization_point, alice.rti, "late", &only, 1, NULL);
    HEARD(alice, "registered go;not joined late;");
}

TEST(resigning_drops_the_federations_callbacks_but_not_refusals_or_reports)
{
    declare_interests();
    shoot("a", NULL);
    OK(rtic_wait_until_handled, alice.rti);
    OK(rtic_list_federation_members, bob.rti, "Mars");
    OK(rtic_delete_object, bob.rti, (rtic_object){999}, NULL);
    unsigned call = (unsigned)rtic_last_call_id(bob.rti);
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    HEARD(bob, "no Mars;refused deleteObjectInstance %u ObjectInstanceNotKnown;", call);
}

TEST(freeing_a_joined_connection_sends_what_is_left_and_resigns)
{
    rtic_object object = share_tank();
    OK(rtic_set_automatic_resign_directive, alice.rti, RTIC_RESIGN_DELETE_OBJECTS);
    OK(rtic_begin_batch, alice.rti);
    report(object, "last", NULL);
    rtic_free(alice.rti);
    alice.rti = NULL;
    HEARD(bob, "reflect %u %u=last;remove %u;", object.id, position.id, object.id);
}

TEST(the_death_of_rtid_is_reported_and_a_new_one_can_be_used)
{
    daemon_kill(&rtid);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_tick, alice.rti, RTIC_FOREVER);
    EXPECT_TEXT(&alice.heard, "lost;");
    GIVES(RTIC_E_CONNECTION_LOST, rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    rtid = daemon_start(NULL);
    OK(rtic_connect, bob.rti, rtid.address, NULL);
    OK(rtic_create_federation, bob.rti, "World", WORLD_FOM, 1, NULL);
    OK(rtic_join, bob.rti, "World", "bob", NULL);
}

static void expect_rtid_at(const char *address)
{
    rtic_connection *rti = rtic_new();
    OK(rtic_connect, rti, address, NULL);
    OK(rtic_list_federations, rti);
    rtic_free(rti);
}

TEST(an_address_may_be_ipv6)
{
    if (skips_ipv6())
        return;
    struct daemon other = daemon_start((const char *[]){"--listen", "[::1]:0", NULL});
    expect_rtid_at(other.address);
    daemon_stop(&other);
}

TEST(an_address_may_be_a_host_name)
{
    char address[DAEMON_ADDRESS_SIZE];
    snprintf(address, sizeof address, "localhost%s", strchr(rtid.address, ':'));
    expect_rtid_at(address);
}
