#include "tests/librtic/mock_peer.h"

#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

static uint8_t outgoing[MOCK_BODY_SIZE + 64];

struct mock_peer mock_listen(void)
{
    struct mock_peer peer = {.fd = -1};
    peer.listener = loopback_socket(SOCK_STREAM, peer.address);
    ck_assert_int_eq(listen(peer.listener, 1), 0);
    return peer;
}

void mock_close(struct mock_peer *peer)
{
    if (peer->fd >= 0)
        close(peer->fd);
    if (peer->listener >= 0)
        close(peer->listener);
    peer->fd = peer->listener = -1;
}

uint8_t *mock_frame(struct mock_peer *peer, uint8_t *at, enum frame_type type, byte_span body)
{
    struct frame_header header = {FRAME_HEADER_SIZE + body.len, peer->next_sequence++, MOCK_SESSION, 0, type};
    return span_copy(frame_header_write(at, header), body);
}

static uint8_t *envelope_frame(struct mock_peer *peer, uint8_t *at, const uint32_t *call_sequence, uint32_t number,
                               byte_span content)
{
    static uint8_t body[MOCK_BODY_SIZE];
    uint8_t *envelope = body;
    if (call_sequence) {
        store_u32(body, *call_sequence);
        envelope += sizeof *call_sequence;
    }
    uint8_t *end = span_copy(field_begin(envelope, number, content.len), content);
    return mock_frame(peer, at, call_sequence ? FRAME_CALL_RESPONSE : FRAME_CALLBACK, span_of(body, end - body));
}

uint8_t *mock_callback_frame(struct mock_peer *peer, uint8_t *at, uint32_t number, byte_span arguments)
{
    return envelope_frame(peer, at, NULL, number, arguments);
}

void mock_write(const struct mock_peer *peer, byte_span bytes)
{
    ck_assert_int_eq(send(peer->fd, bytes.data, bytes.len, MSG_NOSIGNAL), bytes.len);
}

void mock_callback(struct mock_peer *peer, uint32_t number, byte_span arguments)
{
    mock_write(peer, span_of(outgoing, mock_callback_frame(peer, outgoing, number, arguments) - outgoing));
}

void mock_respond(struct mock_peer *peer, uint32_t call_sequence, uint32_t number, byte_span result)
{
    mock_write(peer, span_of(outgoing, envelope_frame(peer, outgoing, &call_sequence, number, result) - outgoing));
}

void mock_refuse(struct mock_peer *peer, uint32_t call_sequence, enum call_number call, const char *exception)
{
    Hla__Exception refusal = HLA__EXCEPTION__INIT;
    refusal.name = (char *)exception;
    refusal.details = "because";
    refusal.call = call;
    uint8_t packed[256];
    mock_respond(peer, call_sequence, RESPONSE_EXCEPTION, span_of(packed, hla__exception__pack(&refusal, packed)));
}

struct mock_frame mock_read(const struct mock_peer *peer)
{
    static uint8_t bytes[MOCK_BODY_SIZE];
    ck_assert_int_eq(recv(peer->fd, bytes, FRAME_HEADER_SIZE, MSG_WAITALL), FRAME_HEADER_SIZE);
    struct mock_frame frame = {.header = frame_header_read(bytes)};
    size_t size = frame.header.size - FRAME_HEADER_SIZE;
    ck_assert_uint_le(size, sizeof bytes);
    ck_assert(size == 0 || recv(peer->fd, bytes, size, MSG_WAITALL) == (ssize_t)size);
    frame.content = span_of(bytes, size);
    if (frame.header.type == FRAME_CALL)
        ck_assert(envelope_open(frame.content, &frame.number, &frame.content));
    return frame;
}

bool mock_has_input(const struct mock_peer *peer)
{
    return poll(&(struct pollfd){.fd = peer->fd, .events = POLLIN}, 1, 0) == 1;
}

struct greeter {
    struct mock_peer *peer;
    byte_span greeting;
};

/* Answers the new-session request and, if that was to accept it, the connect call. */
static void *greet(void *argument)
{
    const struct greeter *greeter = argument;
    struct mock_peer *peer = greeter->peer;
    peer->fd = accept(peer->listener, NULL, NULL);
    setsockopt(peer->fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    ck_assert_uint_eq(mock_read(peer).header.type, FRAME_NEW_SESSION);
    if (greeter->greeting.data) {
        mock_write(peer, greeter->greeting);
        return NULL;
    }
    mock_write(peer,
               span_of(outgoing, mock_frame(peer, outgoing, FRAME_NEW_SESSION_STATUS, SPAN("\0\0\0\0")) - outgoing));
    struct mock_frame call = mock_read(peer);
    ck_assert_uint_eq(call.header.session, MOCK_SESSION);
    ck_assert_ptr_nonnull(memmem(call.content.data, call.content.len, EXTENSIONS_SETTING, strlen(EXTENSIONS_SETTING)));
    ck_assert_uint_le(call.content.len, sizeof peer->connect_arguments);
    span_copy(peer->connect_arguments, call.content);
    peer->connect_number = call.number;
    mock_respond(peer, call.header.sequence, response_number(call.number),
                 peer->ignores_settings ? SPAN("\x0a\0") : SPAN("\x0a\x02\x18\x02"));
    return NULL;
}

rtic_status mock_connect(struct mock_peer *peer, rtic_connection *connection, byte_span greeting)
{
    struct greeter greeter = {peer, greeting};
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, greet, &greeter), 0);
    rtic_status status = rtic_connect(
        connection, peer->address, &(rtic_connect_options){.timeout = RTIC_FOREVER, .credentials = peer->credentials});
    pthread_join(thread, NULL);
    return status;
}

void mock_join(struct mock_peer *peer, rtic_connection *connection)
{
    ck_assert_int_eq(mock_connect(peer, connection, span_of(NULL, 0)), RTIC_OK);
    mock_respond(peer, 2, response_number(CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME_AND_MODULES),
                 SPAN("\x0a\x18\x0a\x06\x0a\x04\0\0\0\3\x12\x0eHLAfloat64Time"));
    OK(rtic_join, connection, "federation", "federate", NULL);
    mock_read(peer);
}
