/* Save and restore, against a scripted peer. */
#include "tests/librtic/dialogue.h"

FIXTURE(dialogue_set_up, dialogue_tear_down);

#define SOON 1e-9
#define LABEL "\x0a\1L"
/* Federate 9, at time 2, whose last retraction had the serial number 41. */
#define RESUMED HANDLE("\x0a", "\x09") TIME("\x12", TWO) "\x30\x29"

static void restore_with(byte_span state)
{
    DELIVERS(17, "", "restore begun for 3;");
    mock_callback(&peer, 1013, state);
    DELIVERS(19, "", "restored;");
}

TEST(each_save_and_restore_call_has_the_standards_form)
{
    EXCHANGE(23, LABEL, "", rtic_request_save, rti, "L", rtic_no_time());
    EXCHANGE(24, LABEL TIME("\x12", TWO), "", rtic_request_save, rti, "L", rtic_integer_time(2));
    EXCHANGE(25, "", "", rtic_save_begun, rti);
    EXCHANGE(26, "", "", rtic_save_complete, rti, true);
    EXCHANGE(27, "", "", rtic_save_complete, rti, false);
    EXCHANGE(28, "", "", rtic_abort_save, rti);
    EXCHANGE(29, "", "", rtic_query_save_status, rti);
    EXCHANGE(30, LABEL, "", rtic_request_restore, rti, "L");
    EXCHANGE(31, "", "", rtic_restore_complete, rti, true);
    EXCHANGE(32, "", "", rtic_restore_complete, rti, false);
    EXCHANGE(33, "", "", rtic_abort_restore, rti);
    EXCHANGE(34, "", "", rtic_query_restore_status, rti);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_request_save, rti, NULL, rtic_no_time());
    GIVES(RTIC_E_INVALID_LOGICAL_TIME, rtic_request_save, rti, "L", rtic_float_time(-1));
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_request_restore, rti, NULL);
}

TEST(each_save_and_restore_callback_is_delivered)
{
    DELIVERS(10, LABEL, "save L;");
    DELIVERS(12, "", "saved;");
    DELIVERS(11, LABEL TIME("\x12", TWO), "save L @2.0;");
    DELIVERS(13, "\x08\5", "not saved 5;");
    DELIVERS(13, "", "not saved 0;");
    DELIVERS(14, "\x0a\x16\x0a\x0a" HANDLE("\x0a", "\3") "\x10\2\x0a\x08" HANDLE("\x0a", "\4"), "save status 3:2 4:0;");
    DELIVERS(15, LABEL, "will restore L;");
    DELIVERS(16, LABEL, "cannot restore L;");
    DELIVERS(17, "", "restore begun for 3;");
    DELIVERS(18, LABEL "\x12\1N" HANDLE("\x1a", "\x09"), "restore L as N 9;");
    DELIVERS(21, "\x0a\x14\x0a\x12" HANDLE("\x0a", "\3") HANDLE("\x12", "\x09") "\x18\4", "restore status 3>9:4;");
    DELIVERS(20, "\x08\4", "not restored 4;");
    ck_assert_uint_eq(rtic_joined_federate(rti).id, MOCK_FEDERATE);
}

TEST(an_advance_stays_pending_across_a_save_unless_it_is_refused)
{
    OK(rtic_time_advance_request, rti, rtic_float_time(2));
    DELIVERS(10, LABEL, "save L;");
    DELIVERS(12, "", "saved;");
    ck_assert(rtic_awaiting_grant(rti));
    DELIVERS(61, TIME("\x0a", TWO), "grant 2.0;");
    DELIVERS(10, LABEL, "save L;");
    OK(rtic_time_advance_request, rti, rtic_float_time(4));
    mock_refuse(&peer, next_call + 1, CALL_TIME_ADVANCE_REQUEST, "SaveInProgress");
    OK(rtic_wait_for_grant, rti, RTIC_FOREVER);
    EXPECT_TEXT(&heard, "refused timeAdvanceRequest 5 SaveInProgress;");
}

TEST(a_restore_puts_back_the_handle_the_time_and_the_retractions)
{
    DELIVERS(61, TIME("\x0a", FOUR), "grant 4.0;");
    OK(rtic_time_advance_request, rti, rtic_float_time(8));
    restore_with(SPAN(RESUMED));
    ck_assert_uint_eq(rtic_joined_federate(rti).id, 9);
    ck_assert(rtic_granted_time(rti).float64 == 2 && !rtic_awaiting_grant(rti));
    rtic_retraction retraction;
    OK(rtic_delete_object, rti, (rtic_object){5},
       &(rtic_send_options){.time = rtic_float_time(3), .retraction = &retraction});
    ck_assert_uint_eq(retraction.id, UINT64_C(9) << 32 | 42);
}

TEST_LOOP(a_restore_puts_back_what_was_pending, 3)
{
    const struct {
        byte_span state;
        rtic_status refusal;
        uint32_t answer;
    } cases[] = {{SPAN(RESUMED TIME("\x1a", FOUR)), RTIC_E_IN_TIME_ADVANCING_STATE, 61},
                 {SPAN(RESUMED "\x20\1"), RTIC_E_REQUEST_FOR_TIME_REGULATION_PENDING, 58},
                 {SPAN(RESUMED "\x28\1"), RTIC_E_REQUEST_FOR_TIME_CONSTRAINED_PENDING, 59}};
    restore_with(cases[_i].state);
    GIVES(cases[_i].refusal, rtic_time_advance_request, rti, rtic_float_time(8));
    ck_assert(rtic_awaiting_grant(rti));
    tick_for_callback(cases[_i].answer, SPAN(TIME("\x0a", FOUR)));
    ck_assert(!rtic_awaiting_grant(rti));
}

TEST(a_restore_without_its_state_loses_the_connection)
{
    mock_callback(&peer, 19, SPAN(""));
    GIVES(RTIC_E_CONNECTION_LOST, rtic_tick, rti, RTIC_FOREVER);
    ERROR_MENTIONS(rti, "what became of this federate");
}

/* The callback has arrived by the time that a tick could run the timer. */
static void interrupt_a_due_value(uint32_t callback)
{
    enable_settling(SOON);
    update_unknown_object();
    tick_for_callback(callback, callback == 17 ? SPAN("") : SPAN(LABEL));
    OK(rtic_tick, rti, 0);
    ck_assert(rtic_sleep_limit(rti) == RTIC_FOREVER && !mock_has_input(&peer));
    heard.text[0] = '\0';
}

TEST_LOOP(values_wait_for_the_end_of_a_save_or_a_failed_restore, 6)
{
    static const uint32_t beginnings[] = {10, 10, 17}, ends[] = {12, 13, 20};
    interrupt_a_due_value(beginnings[_i % 3]);
    if (_i >= 3)
        OK(rtic_start_threads, rti, NULL);
    tick_for_callback(ends[_i % 3], SPAN(""));
    expect_call(ONE_WAY + 62, SPAN(UPDATE("\1") SETTLES));
}

TEST(a_restore_drops_values_and_classes_but_keeps_the_time_outs)
{
    interrupt_a_due_value(17);
    mock_callback(&peer, 1013, SPAN(RESUMED));
    DELIVERS(15, LABEL, "will restore L;");
    DELIVERS(19, "", "restored;");
    ck_assert(rtic_sleep_limit(rti) == RTIC_FOREVER && !mock_has_input(&peer));
    update_unknown_object();
    OK(rtic_tick, rti, RTIC_FOREVER);
    expect_call(ONE_WAY + 62, SPAN(UPDATE("\1") SETTLES));
}

TEST(a_federate_that_rtid_resigns_is_no_longer_joined)
{
    interrupt_a_due_value(5);
    ck_assert_uint_eq(rtic_joined_federate(rti).id, 0);
    GIVES(RTIC_E_FEDERATE_NOT_EXECUTION_MEMBER, rtic_save_begun, rti);
}

static void *begin_save(void *unused)
{
    OK(rtic_save_begun, rti);
    return unused;
}

TEST(a_save_lets_earlier_datagrams_arrive_first)
{
    open_path();
    expect_datagram_before(25, begin_save);
}

TEST(a_restore_drops_the_routes)
{
    open_path();
    restore_with(SPAN(RESUMED));
    update(1);
    expect_call(ONE_WAY + 62, SPAN(UPDATE("\1")));
}

/* No one wants attribute 1 of object 5, which is of class 4 and has region 6. */
#define UNWANTED                                             \
    "\x0a\7\x10\4\x1a\3\x0a\1\4"                             \
    "\x0a\x0f\x08\2\x10\5\x22\x09\x08\4\x12\5\x08\6\x12\1\1" \
    "\x0a\x08\x08\3\x10\6\x2a\2\x08\2"

TEST_LOOP(only_the_filters_that_follow_the_restored_state_count, 2)
{
    mock_callback(&peer, CALLBACK_CHANGE_FILTERS, SPAN(UNWANTED));
    DELIVERS(17, "", "restore begun for 3;");
    mock_callback(&peer, 1013, SPAN(RESUMED));
    if (_i == 1)
        mock_callback(&peer, CALLBACK_CHANGE_FILTERS, SPAN(UNWANTED));
    DELIVERS(19, "", "restored;");
    update(1);
    ck_assert_int_eq(rtic_last_call_id(rti) == 0, _i == 1);
}

TEST(an_acquired_attribute_that_the_filters_lack_is_sent)
{
    mock_callback(&peer, CALLBACK_CHANGE_FILTERS, SPAN(UNWANTED));
    DELIVERS(51, MEMBERS, "acquired 5 1 2;");
    update(1);
    update(2);
    expect_call(ONE_WAY + 62, SPAN(UPDATE("\2")));
}

static void set_corners(void)
{
    EXCHANGE(1007, "", HANDLE("\x0a", "\1") HANDLE("\x12", "\2") "\x18\1\x20\1\x28\1\x30\1\x3a\1\0\x42\1g",
             rtic_set_map_corners, rti, (rtic_point){0, 0}, (rtic_point){1, 1});
}

TEST(a_restore_ends_the_areas_and_says_so)
{
    rtic_area before, after;
    set_corners();
    OK(rtic_create_area, rti, NULL, &before);
    restore_with(SPAN(RESUMED));
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_delete_area, rti, before);
    ERROR_MENTIONS(rti, "a restore has ended the areas");
    set_corners();
    OK(rtic_create_area, rti, NULL, &after);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_delete_area, rti, before);
    OK(rtic_delete_area, rti, after);
}
