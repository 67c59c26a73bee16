/* Clients that are slow, rude or gone. */
#include <errno.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tests/net/raw_client.h"

enum {
    CHAT_SIZE = 32 << 10,
    MOST_CHATS = 4096, /* far more than rtid and the kernel's buffers hold */
    BEYOND_KERNEL_BUFFERS = 16 << 20,
};

static struct daemon rtid;
static struct raw_client sender, reader;

static void begin(void)
{
    world_begin();
    rtid = daemon_start(NULL);
    sender = raw_join(rtid.address, "sender");
    reader = raw_join(rtid.address, "reader");
    raw_call(&reader, CALL_SUBSCRIBE_INTERACTION_CLASS, HANDLE(reader.chat));
}

static void end(void)
{
    daemon_stop(&rtid);
    world_end();
}

FIXTURE(begin, end);

static byte_span chat_frame(uint32_t number, size_t size)
{
    byte_span tag = span_of(world_alloc(size), size);
    store_u32(tag.data, number);
    return raw_call_frame(&sender, ONE_WAY + CALL_SEND_INTERACTION, &(Hla__Send){.subject = sender.chat, .tag = tag});
}

static void expect_chat(uint32_t number, size_t size)
{
    const Hla__Delivery *delivery = raw_callback(&reader, CALLBACK_RECEIVE_INTERACTION);
    ck_assert_uint_eq(delivery->tag.len, size);
    ck_assert_uint_eq(load_u32(delivery->tag.data), number);
}

static void exchange_heartbeat(struct raw_client *client)
{
    raw_write(client, raw_frame(client, FRAME_HEARTBEAT, (byte_span){0}));
    raw_read(client, FRAME_HEARTBEAT_RESPONSE);
}

TEST_LOOP(another_protocol_is_hung_up_on, 2)
{
    struct raw_client stranger = raw_dial(rtid.address);
    raw_write(&stranger, text_span(_i ? "\x16\x03\x01\x02" : "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n"));
    raw_await_end(&stranger);
    raw_write(&sender, chat_frame(1, 4));
    expect_chat(1, 4);
}

TEST(a_frame_may_come_a_byte_at_a_time)
{
    byte_span frame = chat_frame(1, 4);
    for (size_t i = 0; i < frame.len; i++) {
        exchange_heartbeat(&reader);
        raw_write(&sender, span_of(frame.data + i, 1));
    }
    expect_chat(1, 4);
}

TEST(terminate_is_answered_before_the_connection_is_closed)
{
    raw_write(&sender, raw_frame(&sender, FRAME_TERMINATE, (byte_span){0}));
    raw_read(&sender, FRAME_TERMINATED);
    raw_await_end(&sender);
}

/* The waiter will learn that the leaver has gone from a point that only the leaver has yet to achieve. */
static void make_wait(struct raw_client *waiter, struct raw_client *leaver)
{
    raw_call(waiter, CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT, &(Hla__SynchronizationPoint){.label = "go"});
    raw_callback(waiter, CALLBACK_SYNCHRONIZATION_POINT_REGISTRATION_SUCCEEDED);
    raw_callback(waiter, CALLBACK_ANNOUNCE_SYNCHRONIZATION_POINT);
    raw_callback(leaver, CALLBACK_ANNOUNCE_SYNCHRONIZATION_POINT);
    raw_call(waiter, CALL_SYNCHRONIZATION_POINT_ACHIEVED, &(Hla__SynchronizationAchieved){.label = "go"});
}

TEST_LOOP(a_client_that_dies_in_mid_frame_is_resigned_after_its_last_whole_call, 2)
{
    make_wait(&reader, &sender);
    raw_write(&sender, chat_frame(1, 4));
    raw_write(&sender, span_of(chat_frame(2, 4).data, FRAME_HEADER_SIZE + 1));
    struct linger reset = {.l_onoff = _i};
    ck_assert_int_eq(setsockopt(sender.socket, SOL_SOCKET, SO_LINGER, &reset, sizeof reset), 0);
    expect_chat(1, 4);
    close(sender.socket);
    raw_callback(&reader, CALLBACK_FEDERATION_SYNCHRONIZED);
}

TEST(a_client_that_has_finished_writing_still_gets_all_that_is_due_to_it)
{
    make_wait(&sender, &reader);
    raw_write(&sender, chat_frame(1, BEYOND_KERNEL_BUFFERS));
    ck_assert_int_eq(poll(&(struct pollfd){.fd = reader.socket, .events = POLLIN}, 1, -1), 1);
    shutdown(reader.socket, SHUT_WR);
    raw_callback(&sender, CALLBACK_FEDERATION_SYNCHRONIZED);
    exchange_heartbeat(&sender);
    expect_chat(1, BEYOND_KERNEL_BUFFERS);
    raw_await_end(&reader);
}

/* Returns whether any of it went. */
static bool write_some(byte_span *unsent)
{
    ssize_t size = send(sender.socket, unsent->data, unsent->len, MSG_DONTWAIT | MSG_NOSIGNAL);
    ck_assert(size > 0 || errno == EAGAIN);
    *unsent = span_after(*unsent, size > 0 ? (size_t)size : 0);
    return size > 0;
}

/* Sends until rtid takes no more although it serves others. Returns the number of chats, the last not all sent. */
static uint32_t flood_beside(struct raw_client *bystander, byte_span *unsent)
{
    enum { TURNS_WITHOUT_READING = 50 };
    uint32_t count = 0;
    for (int idle_turns = 0; idle_turns < TURNS_WITHOUT_READING;) {
        if (unsent->len == 0)
            *unsent = chat_frame(count++, CHAT_SIZE);
        ck_assert_msg(count < MOST_CHATS, "the sender was never slowed");
        idle_turns = write_some(unsent) ? 0 : idle_turns + 1;
        if (idle_turns > 0)
            exchange_heartbeat(bystander);
    }
    return count;
}

static uint32_t flood(byte_span *unsent)
{
    struct raw_client bystander = raw_join(rtid.address, "bystander");
    uint32_t count = flood_beside(&bystander, unsent);
    close(bystander.socket);
    return count;
}

TEST(a_slow_reader_slows_the_sender_and_then_gets_everything_in_order)
{
    byte_span unsent = {0};
    uint32_t count = flood(&unsent);
    for (uint32_t i = 0; i + 1 < count; i++)
        expect_chat(i, CHAT_SIZE);
    raw_write(&sender, unsent);
    expect_chat(count - 1, CHAT_SIZE);
    exchange_heartbeat(&sender);
}

TEST(a_sender_that_dies_while_it_is_paused_is_noticed)
{
    struct raw_client waiter = raw_join(rtid.address, "waiter");
    make_wait(&waiter, &sender);
    raw_callback(&reader, CALLBACK_ANNOUNCE_SYNCHRONIZATION_POINT);
    raw_call(&reader, CALL_SYNCHRONIZATION_POINT_ACHIEVED, &(Hla__SynchronizationAchieved){.label = "go"});
    flood_beside(&waiter, &(byte_span){0});
    ck_assert_int_eq(setsockopt(sender.socket, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger)),
                     0);
    close(sender.socket);
    raw_callback(&waiter, CALLBACK_FEDERATION_SYNCHRONIZED);
}

TEST(a_sender_goes_on_when_its_slow_reader_dies)
{
    byte_span unsent = {0};
    flood(&unsent);
    close(reader.socket);
    raw_write(&sender, unsent);
    exchange_heartbeat(&sender);
}

static bool opens_a_session(struct raw_client *client)
{
    byte_span frame = raw_frame(client, FRAME_NEW_SESSION, span_of("\0\0\0\1", 4));
    send(client->socket, frame.data, frame.len, MSG_NOSIGNAL);
    return recv(client->socket, &(char){0}, 1, 0) == 1;
}

TEST(out_of_descriptors_rtid_turns_connections_away_and_serves_on)
{
    enum { DESCRIPTORS = 32 };
    ck_assert_int_eq(prlimit(rtid.pid, RLIMIT_NOFILE, &(struct rlimit){DESCRIPTORS, DESCRIPTORS}, NULL), 0);
    struct raw_client clients[DESCRIPTORS];
    int accepted = 0;
    for (int i = 0; i < DESCRIPTORS; i++) {
        clients[i] = raw_dial(rtid.address);
        accepted += opens_a_session(&clients[i]);
    }
    ck_assert(accepted > 0 && accepted < DESCRIPTORS);
    for (int i = 0; i < DESCRIPTORS; i++)
        close(clients[i].socket);
    exchange_heartbeat(&sender);
    exchange_heartbeat(&sender);
    close(raw_join(rtid.address, "late").socket);
}

TEST(a_connection_that_says_nothing_is_closed)
{
    struct daemon strict = daemon_start((const char *[]){"--handshake-timeout", "0.01", NULL});
    struct raw_client silent = raw_dial(strict.address);
    raw_await_end(&silent);
    daemon_stop(&strict);
}
