/* What holds for every call, and connecting. */
#include "rtid/base/text.h"
#include "tests/services/support.h"

FIXTURE(world_begin, world_end);

static enum exception try_with_defaults(struct actor *actor, uint32_t number)
{
    return try_call(actor, number, new_message(call_type(number)->arguments));
}

TEST_LOOP(every_form_of_connect_connects_once, 4)
{
    struct actor *actor = actor_open();
    const Hla__Connected *connected =
        MUST(actor, CALL_CONNECT + _i, new_message(call_type(CALL_CONNECT + _i)->arguments));
    ck_assert_str_eq(connected->result->message, "rtid " PROJECT_VERSION);
    MUST(actor, CALL_LIST_FEDERATION_EXECUTIONS, NOTHING);
    OUTCOME_IS(actor, E_ALREADY_CONNECTED, try_with_defaults(actor, CALL_CONNECT + _i));
}

static const struct {
    const char *settings;
    bool asks;
} additional_settings[] = {
    {"rtid.extensions=1", true},
    {"API.version=IEEE 1516-2010\nrtid.extensions=1\r\nother=2", true},
    {"my.rtid.extensions=1,rtid.extensions=1", true},
    {"", false},
    {"rtid.extensions=0", false},
    {"rtid.extensions=10", false},
    {"my.rtid.extensions=1", false},
};

TEST_LOOP(only_the_exact_setting_asks_for_extensions, COUNT_OF(additional_settings))
{
    struct actor *actor = actor_open();
    Hla__Configuration configuration = HLA__CONFIGURATION__INIT;
    configuration.additional_settings = (char *)additional_settings[_i].settings;
    const Hla__Connected *connected =
        MUST(actor, CALL_CONNECT_WITH_CONFIGURATION, &(Hla__Connect){.configuration = &configuration});
    ck_assert_int_eq(connected->result->settings == HLA__SETTINGS_RESULT__SETTINGS_APPLIED,
                     additional_settings[_i].asks);
}

TEST(a_federate_resigns_before_it_disconnects_and_may_connect_again)
{
    struct actor *actor = join("a");
    REFUSED(actor, E_FEDERATE_IS_EXECUTION_MEMBER, CALL_DISCONNECT, NOTHING);
    resign(actor, RESIGN_NO_ACTION);
    MUST(actor, CALL_DISCONNECT, NOTHING);
    REFUSED(actor, E_NOT_CONNECTED, CALL_LIST_FEDERATION_EXECUTIONS, NOTHING);
    MUST(actor, CALL_CONNECT, NOTHING);
    MUST(actor, CALL_LIST_FEDERATION_EXECUTIONS, NOTHING);
}

/* The session takes these itself, and only one-way, so no service stands behind them. */
static bool is_signal(uint32_t number)
{
    return number == CALL_SIGNAL_PATH || number == CALL_SIGNAL_SITE;
}

static void assert_refused_by_name(struct actor *actor, uint32_t number, enum exception expected)
{
    OUTCOME_IS(actor, expected, try_with_defaults(actor, number));
    assert_contains(actor->details, call_type(number)->name);
}

TEST(every_call_checks_for_a_connection_and_for_membership)
{
    struct actor *stranger = actor_open(), *outsider = actor_connect();
    for (uint32_t number = CALL_DISCONNECT + 1; number < CALL_NUMBER_END; number++) {
        if (!call_type(number) || is_signal(number))
            continue;
        assert_refused_by_name(stranger, number, E_NOT_CONNECTED);
        if (number >= CALL_RESIGN_FEDERATION_EXECUTION && number != CALL_CREATE_FEDERATION_EXECUTION_WITH_SETTINGS)
            assert_refused_by_name(outsider, number, E_FEDERATE_NOT_EXECUTION_MEMBER);
    }
}

TEST(a_call_that_is_not_served_says_so)
{
    struct actor *actor = join("a");
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_SIGNAL_PATH, new_message(&hla__path_signal__descriptor));
    assert_contains(actor->details, "signalPath is served only as a one-way call");
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_SIGNAL_SITE, new_message(&hla__site_request__descriptor));
    assert_contains(actor->details, "joinSite is served only as a one-way call");
}

TEST(a_one_way_call_is_served_and_answered_only_if_refused)
{
    struct actor *actor = join("a");
    MUST(actor, ONE_WAY + CALL_RESERVE_OBJECT_INSTANCE_NAME, NAME("t1"));
    EXPECT(actor, "objectInstanceNameReservationSucceeded t1");
    REFUSED(actor, E_ILLEGAL_NAME, ONE_WAY + CALL_RESERVE_OBJECT_INSTANCE_NAME, NAME(""));
}

TEST(a_name_that_is_not_utf8_is_refused_and_passed_on_to_nobody)
{
    struct actor *actor = join("a"), *other = join("b");
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT,
            &(Hla__SynchronizationPoint){.label = "caf\xe9"});
    assert_contains(actor->details, "UTF-8");
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_RESERVE_MULTIPLE_OBJECT_INSTANCE_NAMES, NAMES("good", "\xed\xa0\x80"));
    EXPECT(actor, "");
    EXPECT(other, "");
}

TEST_LOOP(a_reason_that_is_cut_short_is_still_utf8, 3)
{
    struct actor *actor = join("a");
    const char *name = world_text("%*s", _i, "");
    for (int i = 0; i < 400; i++)
        name = world_text("%s€", name);
    REFUSED(actor, E_NAME_NOT_FOUND, CALL_GET_FEDERATE_HANDLE, NAME(name));
    ck_assert(text_is_utf8(actor->details));
    ck_assert_uint_lt(strlen(actor->details), strlen(name));
}

static uint32_t serial_of_ping(struct actor *actor, uint32_t chosen)
{
    const Hla__Sent *sent =
        MUST(actor, CALL_SEND_INTERACTION_WITH_TIME,
             &(Hla__Send){.subject = interaction_class("Ping"), .time = boxed_time(9), .retraction = chosen});
    uint64_t handle = 0;
    ck_assert(unbox_u64(sent->retraction->handle, &handle));
    return (uint32_t)handle;
}

TEST(retraction_serial_numbers_pass_over_zero_and_those_in_use)
{
    struct actor *actor = join_regulating("a", 1);
    publish_interaction(actor, "Ping");
    ck_assert_uint_eq(serial_of_ping(actor, 0), 1);
    ck_assert_uint_eq(serial_of_ping(actor, UINT32_MAX), UINT32_MAX);
    ck_assert_uint_eq(serial_of_ping(actor, 0), 2);
    retract(actor, retraction_handle(actor->handle, UINT32_MAX));
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_SEND_INTERACTION_WITH_TIME,
            &(Hla__Send){.subject = interaction_class("Ping"), .time = boxed_time(9), .retraction = 1});
}
