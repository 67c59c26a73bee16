/* Directed interactions and the reporting switches, against a scripted peer. */
#include "tests/librtic/dialogue.h"

FIXTURE(dialogue_set_up, dialogue_tear_down);

/* Class 8, at object 5, with "hi" for parameter 2 and a tag. */
#define DIRECTED HANDLE("\x0a", "\x08") HANDLE("\x12", "\5") VALUE("\x1a", "\2") "\x22\1t"
#define RECEIVED DIRECTED HANDLE("\x2a", "\1") HANDLE("\x32", "\7")

TEST(each_directed_declaration_has_the_standards_form)
{
    const rtic_object_class class = {5};
    const rtic_interaction_class both[] = {{1}, {2}};
    EXCHANGE(40, MEMBERS, "", rtic_publish_directed_interactions, rti, class, both, 2);
    EXCHANGE(41, HANDLE("\x0a", "\5"), "", rtic_unpublish_all_directed_interactions, rti, class);
    EXCHANGE(42, MEMBERS, "", rtic_unpublish_directed_interactions, rti, class, both, 2);
    EXCHANGE(52, MEMBERS, "", rtic_subscribe_directed_interactions, rti, class, both, 2, false);
    EXCHANGE(53, MEMBERS, "", rtic_subscribe_directed_interactions, rti, class, both, 2, true);
    EXCHANGE(54, HANDLE("\x0a", "\5"), "", rtic_unsubscribe_all_directed_interactions, rti, class);
    EXCHANGE(55, MEMBERS, "", rtic_unsubscribe_directed_interactions, rti, class, both, 2);
}

static rtic_status direct(rtic_connection *connection, rtic_send_options options)
{
    options.tag = BYTES("t");
    return rtic_send_directed_interaction(connection, (rtic_interaction_class){8}, (rtic_object){5},
                                          &(rtic_parameter_value){{2}, BYTES("hi")}, 1, &options);
}

TEST(a_directed_interaction_is_sent_one_way_by_the_stream)
{
    open_path();
    OK(direct, rti, (rtic_send_options){0});
    expect_call(ONE_WAY + 66, SPAN(DIRECTED));
    rtic_retraction retraction;
    OK(direct, rti, (rtic_send_options){.time = rtic_float_time(2), .retraction = &retraction});
    expect_call(ONE_WAY + 67, SPAN(DIRECTED TIME("\x2a", TWO) "\xc8\x3e\1"));
    ck_assert_uint_eq(retraction.id, (uint64_t)MOCK_FEDERATE << 32 | 1);
    GIVES(RTIC_E_INVALID_ARGUMENT, direct, rti, (rtic_send_options){.regions = &(rtic_region){1}, .region_count = 1});
    ERROR_MENTIONS(rti, "takes no regions");
}

TEST(a_directed_interaction_is_delivered)
{
    DELIVERS(35, RECEIVED, "receive 8 at 5 2=hi #t;");
    ck_assert(heard.producer.id == 7 && heard.transportation.id == 1 && heard.retraction.id == 0);
    DELIVERS(36, RECEIVED TIME("\x3a", TWO) "\x40\1\x48\1\x52\x0a\x0a\x08\0\0\0\7\0\0\0\1",
             "receive 8 at 5 2=hi #t @2.0 sent-TSO TSO;");
    ck_assert_uint_eq(heard.retraction.id, UINT64_C(7) << 32 | 1);
}

TEST(one_from_the_lanes_is_acknowledged_and_its_deadline_counted)
{
    DELIVERS(35, RECEIVED "\xc8\x3e\4\xd0\x3e\1\xd8\x3e\x09", "receive 8 at 5 2=hi #t;");
    ck_assert_uint_eq(mock_read(&peer).header.type, FRAME_CALLBACK_RESPONSE);
    rtic_deadline_report report;
    OK(rtic_query_deadlines, rti, 4, 4, &report);
    ck_assert(report.messages == 1 && report.missed == 1);
}

TEST_LOOP(each_reporting_switch_has_its_own_calls, 3)
{
    const rtic_switch switches[] = {RTIC_SWITCH_SERVICE_REPORTING, RTIC_SWITCH_EXCEPTION_REPORTING,
                                    RTIC_SWITCH_SEND_SERVICE_REPORTS_TO_FILE};
    bool on = false;
    EXCHANGE(168 + 2 * _i, "", "\x08\1", rtic_get_switch, rti, switches[_i], &on);
    ck_assert(on);
    EXCHANGE(169 + 2 * _i, "\x08\1", "", rtic_set_switch, rti, switches[_i], true);
}
