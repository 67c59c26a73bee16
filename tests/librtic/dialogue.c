#include "tests/librtic/dialogue.h"

#include <netinet/in.h>
#include <pthread.h>
#include <unistd.h>

#include "proto/datagram.h"
#include "tests/librtic/steps.h"

#define TOKEN "0123456789abcdef"

struct mock_peer peer;
rtic_connection *rti;
struct transcript heard;
uint32_t next_call;
static int datagrams;

/* The port must be free for datagrams too. */
static void listen_for_both(void)
{
    for (;;) {
        peer = mock_listen();
        struct sockaddr_in address = loopback_address(peer.address);
        datagrams = socket(AF_INET, SOCK_DGRAM, 0);
        ck_assert_int_ge(datagrams, 0);
        if (bind(datagrams, (struct sockaddr *)&address, sizeof address) == 0)
            return;
        close(datagrams);
        mock_close(&peer);
    }
}

void dialogue_set_up(void)
{
    listen_for_both();
    rti = rtic_new();
    heard = (struct transcript){0};
    OK(rtic_set_callbacks, rti, &transcribe, &heard);
    mock_join(&peer, rti);
    next_call = 3;
}

void dialogue_tear_down(void)
{
    close(datagrams);
    mock_close(&peer);
    rtic_free(rti);
}

static struct mock_frame read_next(void)
{
    struct mock_frame frame = mock_read(&peer);
    ck_assert_uint_eq(frame.header.sequence, next_call++);
    return frame;
}

void expect_call(uint32_t number, byte_span arguments)
{
    struct mock_frame frame = read_next();
    ck_assert_uint_eq(frame.number, number);
    ck_assert_uint_eq(frame.content.len, arguments.len);
    ck_assert_mem_eq(frame.content.data, arguments.data, arguments.len);
}

void tick_for_callback(uint32_t number, byte_span arguments)
{
    uint64_t count = rtic_callback_count(rti);
    mock_callback(&peer, number, arguments);
    while (rtic_callback_count(rti) == count)
        OK(rtic_tick, rti, RTIC_FOREVER);
}

void enable_settling(double timeout)
{
    EXCHANGE(127, HANDLE("\x0a", "\4"), "\x0a\1T", rtic_enable_settling, rti, (rtic_object_class){4}, NULL, 0, timeout);
}

void update(uint32_t attribute)
{
    OK(rtic_update_attribute_values, rti, (rtic_object){5}, &(rtic_attribute_value){{attribute}, BYTES("hi")}, 1, NULL);
}

void update_unknown_object(void)
{
    mock_respond(&peer, next_call, 129, SPAN(HANDLE("\x0a", "\4")));
    update(1);
    expect_call(128, SPAN(HANDLE("\x0a", "\5")));
    expect_call(ONE_WAY + 62, SPAN(UPDATE("\1")));
}

void open_path(void)
{
    mock_callback(&peer, CALLBACK_SIGNAL_PATH, SPAN("\x0a\x10" TOKEN));
    mock_callback(&peer, CALLBACK_ROUTE_DATAGRAMS, SPAN(HANDLE("\x0a", "\5") "\x12\x08" HANDLE("\x0a", "\1")));
    DELIVERS(CALLBACK_TURN_INTERACTIONS_ON, HANDLE("\x0a", "\1"), "interactions on 1;");
    uint8_t bytes[DATAGRAM_HEADER_SIZE];
    struct sockaddr_in from;
    ck_assert_int_eq(recvfrom(datagrams, bytes, sizeof bytes, 0, (struct sockaddr *)&from, &(socklen_t){sizeof from}),
                     sizeof bytes);
    bytes[0] = DATAGRAM_CHALLENGE;
    bytes[sizeof bytes - 1] = 1;
    ck_assert_int_eq(sendto(datagrams, bytes, sizeof bytes, 0, (struct sockaddr *)&from, sizeof from), sizeof bytes);
    await_datagram_path(rti);
    ck_assert_uint_eq(read_next().number, ONE_WAY + CALL_SIGNAL_PATH);
}

void expect_datagram_before(uint32_t number, void *(*call)(void *))
{
    OK(rtic_begin_batch, rti);
    update(1);
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, call, NULL), 0);
    struct mock_frame frame;
    while ((frame = read_next()).number == ONE_WAY + CALL_SIGNAL_PATH)
        continue;
    ck_assert_uint_eq(frame.header.type, FRAME_HEARTBEAT);
    uint8_t bytes[LARGEST_DATAGRAM], sequence[sizeof(uint32_t)];
    do
        ck_assert_int_gt(recv(datagrams, bytes, sizeof bytes, 0), 0);
    while (bytes[0] != DATAGRAM_CALLS);
    ck_assert(!mock_has_input(&peer));
    store_u32(sequence, frame.header.sequence);
    uint8_t *end = mock_frame(&peer, bytes, FRAME_HEARTBEAT_RESPONSE, span_of(sequence, sizeof sequence));
    mock_write(&peer, span_of(bytes, end - bytes));
    frame = read_next();
    ck_assert_uint_eq(frame.number, number);
    mock_respond(&peer, frame.header.sequence, number + 1, SPAN(""));
    pthread_join(thread, NULL);
}
