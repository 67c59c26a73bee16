/* Frames to and from a scripted peer. */
#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <sys/socket.h>
#include <time.h>

#include "proto/layouts.h"
#include "tests/librtic/dialogue.h"

/* Object 5, with "hi" for attribute 2. */
#define REFLECTION SPAN("\x0a\x06\x0a\x04\0\0\0\5\x12\x0e\x0a\x0c\x0a\x06\x0a\x04\0\0\0\2\x12\x02hi")

static const rtic_object object = {5};
static const rtic_attribute_value value = {{2}, {"hi", 2}};

FIXTURE(dialogue_set_up, dialogue_tear_down);

static void tick_until_lost(void)
{
    rtic_status status;
    do
        status = rtic_tick(rti, RTIC_FOREVER);
    while (status == RTIC_OK);
    ck_assert_int_eq(status, RTIC_E_CONNECTION_LOST);
}

static void tick_until_count(uint64_t count)
{
    while (rtic_callback_count(rti) < count)
        OK(rtic_tick, rti, RTIC_FOREVER);
}

TEST(frames_may_arrive_in_pieces_of_any_size)
{
    for (size_t piece = 1; piece < 160; piece++) {
        uint8_t bytes[256], *end = bytes;
        for (int i = 0; i < 3; i++)
            end = mock_callback_frame(&peer, end, CALLBACK_REFLECT_ATTRIBUTE_VALUES, REFLECTION);
        for (uint8_t *at = bytes; at < end; at += piece) {
            mock_write(&peer, span_of(at, at + piece < end ? piece : (size_t)(end - at)));
            OK(rtic_tick, rti, 0);
        }
        tick_until_count(3 * piece);
        EXPECT_TEXT(&heard, "reflect 5 2=hi;reflect 5 2=hi;reflect 5 2=hi;");
    }
}

TEST_LOOP(a_bad_header_loses_the_connection_after_what_came_before, 8)
{
    static const struct frame_header headers[] = {
        {0, 4, MOCK_SESSION, 0, FRAME_CALLBACK},   {UINT32_MAX, 4, MOCK_SESSION, 0, FRAME_CALLBACK},
        {999, 9, MOCK_SESSION, 0, FRAME_CALLBACK}, {999, 4, 1, 0, FRAME_CALLBACK},
        {999, 4, MOCK_SESSION, 0, 1234},           {24, 4, MOCK_SESSION, 0, FRAME_CALL_RESPONSE},
        {24, 4, MOCK_SESSION, 0, FRAME_CALLBACK},  {24, 4, MOCK_SESSION, 0, FRAME_TERMINATED},
    };
    uint8_t bytes[256];
    uint8_t *end = mock_callback_frame(&peer, bytes, CALLBACK_REFLECT_ATTRIBUTE_VALUES, REFLECTION);
    mock_write(&peer, span_of(bytes, frame_header_write(end, headers[_i]) - bytes));
    tick_until_lost();
    GIVES(RTIC_E_CONNECTION_LOST, rtic_tick, rti, RTIC_FOREVER);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_list_federations, rti);
    EXPECT_TEXT(&heard, "reflect 5 2=hi;lost;");
    ck_assert_uint_eq(rtic_pending(rti), 0);
    ck_assert_uint_eq(rtic_joined_federate(rti).id, 0);
}

TEST_LOOP(a_malformed_callback_loses_the_connection, 5)
{
    static const uint32_t numbers[] = {CALLBACK_REFLECT_ATTRIBUTE_VALUES, CALLBACK_RECEIVE_INTERACTION_WITH_TIME,
                                       CALLBACK_REMOVE_OBJECT_INSTANCE, CALLBACK_DISCOVER_OBJECT_INSTANCE,
                                       CALLBACK_TIME_ADVANCE_GRANT};
    mock_callback(&peer, numbers[_i], SPAN("\x0a\x02\x0a\x04"));
    tick_until_lost();
    ERROR_MENTIONS(rti, "malformed");
    EXPECT_TEXT(&heard, "lost;");
}

TEST_LOOP(a_damaged_callback_is_delivered_or_loses_the_connection, 200)
{
    uint8_t damaged[64];
    size_t size = span_copy(damaged, REFLECTION) - damaged;
    damaged[_i % size] = (uint8_t)(_i * 37);
    mock_callback(&peer, _i % 2 ? CALLBACK_REFLECT_ATTRIBUTE_VALUES : 2 + _i / 2 % 64, span_of(damaged, size));
    rtic_status status = rtic_tick(rti, RTIC_FOREVER);
    ck_assert_int_eq(status, strstr(heard.text, "lost;") ? RTIC_E_CONNECTION_LOST : RTIC_OK);
    ck_assert_uint_eq(rtic_callback_count(rti), 1);
}

TEST(a_close_in_mid_frame_ends_a_blocking_call)
{
    mock_write(&peer, SPAN("\0\0\0\x40\0\0"));
    shutdown(peer.fd, SHUT_WR);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_list_federations, rti);
    ERROR_MENTIONS(rti, "closed");
    ck_assert_uint_eq(rtic_pending(rti), RTIC_PENDING_CALLBACKS);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_tick, rti, 0);
    EXPECT_TEXT(&heard, "lost;");
}

TEST(sending_to_a_peer_that_has_gone_raises_no_signal_and_keeps_its_reason)
{
    mock_callback(&peer, CALLBACK_CONNECTION_LOST, SPAN("\x0a\x08too slow"));
    mock_close(&peer);
    while (rtic_update_attribute_values(rti, object, &value, 1, NULL) == RTIC_OK)
        continue;
    ERROR_MENTIONS(rti, "updateAttributeValues: ConnectionLost: rtid ended the session: too slow");
}

TEST_LOOP(a_wrong_answer_loses_the_connection, 4)
{
    uint32_t number = response_number(CALL_GET_DIMENSION_HANDLE);
    byte_span result = _i == 0 ? SPAN("") : _i == 1 ? SPAN("\xff") : SPAN("\x0a\x06\x0a\x04\0\0\0\1");
    mock_respond(&peer, 3 + (_i == 2), number + (_i == 3), result);
    GIVES(RTIC_E_CONNECTION_LOST, rtic_get_dimension_handle, rti, "x", &(rtic_dimension){0});
}

TEST(each_read_only_switch_has_its_own_call)
{
    for (uint32_t i = 0; i <= RTIC_SWITCH_NON_REGULATED_GRANT - RTIC_SWITCH_AUTO_PROVIDE; i++) {
        bool on = false;
        mock_respond(&peer, 3 + i, response_number(CALL_GET_AUTO_PROVIDE_SWITCH + i), SPAN("\x08\1"));
        OK(rtic_get_switch, rti, (rtic_switch)(RTIC_SWITCH_AUTO_PROVIDE + i), &on);
        ck_assert(on);
        ck_assert_uint_eq(mock_read(&peer).number, CALL_GET_AUTO_PROVIDE_SWITCH + i);
    }
}

TEST(being_resigned_ends_the_membership)
{
    mock_callback(&peer, CALLBACK_FEDERATE_RESIGNED, SPAN("\x0a\x03why"));
    tick_until_count(1);
    EXPECT_TEXT(&heard, "resigned why;");
    GIVES(RTIC_E_FEDERATE_NOT_EXECUTION_MEMBER, rtic_update_attribute_values, rti, object, &value, 1, NULL);
}

TEST(a_send_is_what_protobuf_would_make_of_it)
{
    rtic_retraction retraction;
    rtic_send_options options = {.time = rtic_integer_time(2), .tag = BYTES("t"), .retraction = &retraction};
    OK(rtic_update_attribute_values, rti, object, &value, 1, &options);
    ck_assert_uint_eq(retraction.id, retraction_handle(MOCK_FEDERATE, 1));
    Hla__Send send = HLA__SEND__INIT;
    send.subject = BOXED_HANDLE(5);
    send.values = span_after(REFLECTION, 10);
    send.tag = SPAN("t");
    send.time = BOXED_U64(0x4000000000000000);
    send.retraction = 1;
    uint8_t packed[128];
    struct mock_frame frame = mock_read(&peer);
    ck_assert_uint_eq(frame.number, ONE_WAY + CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME);
    ck_assert_uint_eq(frame.content.len, hla__send__pack(&send, packed));
    ck_assert_mem_eq(frame.content.data, packed, frame.content.len);
}

TEST(bad_arguments_are_refused_without_sending)
{
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_update_attribute_values, rti, object, NULL, 1, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_update_attribute_values, rti, object, &(rtic_attribute_value){{2}, {NULL, 1}},
          1, NULL);
    GIVES(RTIC_E_LIMIT_EXCEEDED, rtic_update_attribute_values, rti, object,
          &(rtic_attribute_value){{2}, {"", SIZE_MAX}}, 1, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_delete_object, rti, object,
          &(rtic_send_options){.regions = &(rtic_region){1}, .region_count = 1});
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_get_dimension_handle, rti, NULL, &(rtic_dimension){0});
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_get_dimension_handle, rti, "x", NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_reserve_object_names, rti, (const char *[]){"a", NULL}, 2);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_modify_regions, rti, &(rtic_region_change){{1}, NULL, 1}, 1, rtic_no_time());
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_end_batch, rti);
    const rtic_time times[] = {rtic_no_time(),        rtic_float_time(-1),
                               rtic_float_time(NAN),  rtic_float_time(INFINITY),
                               rtic_integer_time(-1), rtic_integer_time(INT64_MAX)};
    for (size_t i = 0; i < sizeof times / sizeof *times; i++) {
        GIVES(RTIC_E_INVALID_LOGICAL_TIME, rtic_time_advance_request, rti, times[i]);
        GIVES(RTIC_E_INVALID_LOOKAHEAD, rtic_enable_time_regulation, rti, times[i]);
    }
    ERROR_MENTIONS(rti, "9223372036854775807 has no exact value in this federation's HLAfloat64Time");
    ck_assert(!mock_has_input(&peer));
}

TEST(a_batch_leaves_at_its_end_or_when_it_is_large)
{
    OK(rtic_begin_batch, rti);
    OK(rtic_begin_batch, rti);
    OK(rtic_update_attribute_values, rti, object, &value, 1, NULL);
    OK(rtic_end_batch, rti);
    ck_assert_uint_eq(rtic_pending(rti), RTIC_PENDING_OUTPUT);
    ck_assert(!mock_has_input(&peer));
    OK(rtic_flush, rti);
    ck_assert_uint_eq(mock_read(&peer).header.sequence, 3);

    static const uint8_t large[64 << 10];
    OK(rtic_update_attribute_values, rti, object, &(rtic_attribute_value){{2}, {large, sizeof large}}, 1, NULL);
    ck_assert_uint_eq(mock_read(&peer).header.sequence, 4);
    OK(rtic_update_attribute_values, rti, object, &value, 1, NULL);
    OK(rtic_end_batch, rti);
    ck_assert_uint_eq(mock_read(&peer).header.sequence, 5);
}

TEST(refusals_name_their_call_and_do_not_disturb_a_blocking_one)
{
    OK(rtic_time_advance_request, rti, rtic_float_time(1));
    uint64_t advance = rtic_last_call_id(rti);
    mock_refuse(&peer, 3, CALL_TIME_ADVANCE_REQUEST, "SaveInProgress");
    mock_respond(&peer, 4, response_number(CALL_LIST_FEDERATION_EXECUTIONS), SPAN(""));
    OK(rtic_list_federations, rti);
    ck_assert(rtic_awaiting_grant(rti));
    OK(rtic_tick, rti, 0);
    EXPECT_TEXT(&heard, "refused timeAdvanceRequest %" PRIu64 " SaveInProgress;", advance);
    ck_assert(!rtic_awaiting_grant(rti));
    OK(rtic_time_advance_request, rti, rtic_float_time(1));
}

TEST(without_a_callback_each_refusal_is_returned_by_a_tick)
{
    OK(rtic_set_callbacks, rti, &(rtic_callbacks){.reflect_attribute_values = transcribe.reflect_attribute_values},
       &heard);
    OK(rtic_delete_object, rti, object, NULL);
    OK(rtic_delete_object, rti, object, NULL);
    mock_refuse(&peer, 3, CALL_DELETE_OBJECT_INSTANCE, "ObjectInstanceNotKnown");
    mock_refuse(&peer, 4, CALL_DELETE_OBJECT_INSTANCE, "Unheard");
    mock_callback(&peer, CALLBACK_REFLECT_ATTRIBUTE_VALUES, REFLECTION);
    GIVES(RTIC_E_OBJECT_INSTANCE_NOT_KNOWN, rtic_tick, rti, RTIC_FOREVER);
    ck_assert_str_eq(rtic_error_text(rti), "deleteObjectInstance: ObjectInstanceNotKnown: because");
    GIVES(RTIC_E_RTI_INTERNAL_ERROR, rtic_tick, rti, RTIC_FOREVER);
    OK(rtic_tick, rti, RTIC_FOREVER);
    EXPECT_TEXT(&heard, "reflect 5 2=hi;");
}

TEST(a_federate_that_only_listens_acknowledges_now_and_then)
{
    static uint8_t arguments[30000];
    uint8_t *padding = field_begin(span_copy(arguments, REFLECTION), 99, 29000);
    for (uint64_t count = 1; count <= 10; count++) {
        ck_assert(!mock_has_input(&peer));
        mock_callback(&peer, CALLBACK_REFLECT_ATTRIBUTE_VALUES, span_of(arguments, padding + 29000 - arguments));
        tick_until_count(count);
    }
    struct mock_frame frame = mock_read(&peer);
    ck_assert_uint_eq(frame.header.type, FRAME_CALLBACK_RESPONSE);
    ck_assert_uint_eq(frame.header.last_received, 12);
    ck_assert_uint_eq(frame.content.len, 6);
    ck_assert_mem_eq(frame.content.data, "\0\0\0\x0b\x0a\0", 6); /* the latest that it had handled by then */
}

TEST(a_delivery_from_the_lanes_is_acknowledged_once_it_has_been_handled)
{
    uint8_t arguments[200];
    uint8_t *end = write_number_field(span_copy(arguments, REFLECTION), DELIVERY_PRIORITY, 0);
    mock_callback(&peer, CALLBACK_REFLECT_ATTRIBUTE_VALUES, span_of(arguments, end - arguments));
    tick_until_count(1);
    struct mock_frame frame = mock_read(&peer);
    ck_assert_uint_eq(frame.header.type, FRAME_CALLBACK_RESPONSE);
    ck_assert_uint_eq(load_u32(frame.content.data), frame.header.last_received);

    mock_callback(&peer, CALLBACK_REFLECT_ATTRIBUTE_VALUES, REFLECTION);
    tick_until_count(2);
    ck_assert(!mock_has_input(&peer));
}

enum { FLOOD_FRAMES = 400, FLOOD_SIZE = 100000 };

/* Reads nothing until it has written more than the sockets can hold. */
static void *flood_then_read(void *unused)
{
    static uint8_t arguments[FLOOD_SIZE];
    field_begin(span_copy(arguments, REFLECTION), 99, FLOOD_SIZE - REFLECTION.len - 5);
    for (int i = 0; i < FLOOD_FRAMES; i++)
        mock_callback(&peer, CALLBACK_REFLECT_ATTRIBUTE_VALUES, span_of(arguments, sizeof arguments));
    for (int calls = 0; calls < FLOOD_FRAMES;)
        calls += mock_read(&peer).header.type == FRAME_CALL;
    return unused;
}

TEST(a_blocked_write_goes_on_reading)
{
    static const uint8_t large[FLOOD_SIZE];
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, flood_then_read, NULL), 0);
    for (int i = 0; i < FLOOD_FRAMES; i++)
        OK(rtic_update_attribute_values, rti, object, &(rtic_attribute_value){{2}, {large, sizeof large}}, 1, NULL);
    ck_assert(rtic_pending(rti) & RTIC_PENDING_CALLBACKS);
    tick_until_count(FLOOD_FRAMES);
    pthread_join(thread, NULL);
}

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

TEST_LOOP(an_idle_tick_lasts_for_its_time_out, 2)
{
    double timeout = _i ? 0.08 : 0.003, start = seconds_on(CLOCK_MONOTONIC);
    OK(rtic_tick, rti, timeout);
    ck_assert_double_ge(seconds_on(CLOCK_MONOTONIC) - start, timeout);
    ck_assert_uint_eq(rtic_callback_count(rti), 0);
}

static void ignore_signal(int signal_number)
{
    (void)signal_number;
}

TEST(a_signal_ends_a_tick)
{
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = ignore_signal, .sa_flags = SA_RESTART}, NULL);
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGVTALRM};
    ck_assert_int_eq(timer_create(CLOCK_MONOTONIC, &event, &timer), 0);
    timer_settime(timer, 0, &(struct itimerspec){{0, 5000000}, {0, 5000000}}, NULL);
    OK(rtic_tick, rti, RTIC_FOREVER);
    timer_delete(timer);
}

static void free_connection(const rtic_reflection *event, void *calls)
{
    rtic_free(rti);
    ck_assert_mem_eq(event->values[0].value.data, "hi", 2);
    ++*(int *)calls;
    shutdown(peer.fd, SHUT_WR);
}

TEST(a_callback_may_free_its_connection)
{
    int calls = 0;
    OK(rtic_set_callbacks, rti, &(rtic_callbacks){.reflect_attribute_values = free_connection}, &calls);
    mock_callback(&peer, CALLBACK_REFLECT_ATTRIBUTE_VALUES, REFLECTION);
    mock_callback(&peer, CALLBACK_REFLECT_ATTRIBUTE_VALUES, REFLECTION);
    ck_assert_int_eq(rtic_tick(rti, RTIC_FOREVER), RTIC_OK);
    rti = NULL;
    ck_assert_int_eq(calls, 1);
    ck_assert_uint_eq(mock_read(&peer).header.type, FRAME_TERMINATE);
}
