#include "tests/net/raw_client.h"

#include <errno.h>
#include <netdb.h>
#include <unistd.h>

struct raw_client raw_dial(const char *address)
{
    char *host = world_text("%s", address + (*address == '[')), *colon = strrchr(host, ':');
    colon[*address == '[' ? -1 : 0] = '\0';
    struct addrinfo *found, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICHOST};
    ck_assert_int_eq(getaddrinfo(host, colon + 1, &hints, &found), 0);
    struct raw_client client = {.socket = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    ck_assert_int_eq(connect(client.socket, found->ai_addr, found->ai_addrlen), 0);
    freeaddrinfo(found);
    return client;
}

byte_span raw_frame(struct raw_client *client, enum frame_type type, byte_span body)
{
    struct frame_header header = {(uint32_t)(FRAME_HEADER_SIZE + body.len), client->next_sequence++, client->session,
                                  NO_SEQUENCE, type};
    byte_span frame = span_of(world_alloc(header.size), header.size);
    span_copy(frame_header_write(frame.data, header), body);
    return frame;
}

byte_span raw_call_frame(struct raw_client *client, uint32_t number, void *arguments)
{
    ProtobufCMessage *message = arguments;
    message->descriptor = call_type(number % ONE_WAY)->arguments;
    return raw_frame(client, FRAME_CALL, envelope_of(number, message));
}

void raw_write(const struct raw_client *client, byte_span bytes)
{
    ck_assert_int_eq(send(client->socket, bytes.data, bytes.len, MSG_NOSIGNAL), bytes.len);
}

static byte_span read_exactly(const struct raw_client *client, size_t size)
{
    byte_span bytes = span_of(world_alloc(size), size);
    if (size > 0 && recv(client->socket, bytes.data, size, MSG_WAITALL) != (ssize_t)size)
        ck_abort_msg("the connection ended early");
    return bytes;
}

byte_span raw_read(struct raw_client *client, enum frame_type type)
{
    struct frame_header header = frame_header_read(read_exactly(client, FRAME_HEADER_SIZE).data);
    ck_assert_uint_eq(header.type, type);
    client->session = header.session;
    return read_exactly(client, header.size - FRAME_HEADER_SIZE);
}

static const void *decode(byte_span envelope, uint32_t expected, const ProtobufCMessageDescriptor *type)
{
    uint32_t number = 0;
    byte_span content = {0};
    ck_assert(envelope_open(envelope, &number, &content));
    ck_assert_uint_eq(number, expected);
    return arena_unpack(&world.memory, type, content);
}

const void *raw_call(struct raw_client *client, enum call_number number, void *arguments)
{
    raw_write(client, raw_call_frame(client, number, arguments));
    return decode(span_after(raw_read(client, FRAME_CALL_RESPONSE), sizeof(uint32_t)), response_number(number),
                  call_type(number)->result);
}

const void *raw_callback(struct raw_client *client, enum callback_number number)
{
    return decode(raw_read(client, FRAME_CALLBACK), number, callback_type(number)->arguments);
}

struct raw_client raw_join(const char *address, const char *name)
{
    struct raw_client client = raw_dial(address);
    raw_write(&client, raw_frame(&client, FRAME_NEW_SESSION, span_of("\0\0\0\1", 4)));
    raw_read(&client, FRAME_NEW_SESSION_STATUS);
    raw_call(&client, CALL_CONNECT, NOTHING);
    raw_write(&client,
              raw_call_frame(&client, CALL_CREATE_FEDERATION_EXECUTION_WITH_MODULES,
                             &(Hla__CreateWithModules){.federation = "exercise", .modules = modules_of(world.fom)}));
    raw_read(&client, FRAME_CALL_RESPONSE);
    raw_call(&client, CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME,
             &(Hla__JoinWithName){.federate = (char *)name, .federation = "exercise"});
    const Hla__Handle *chat = raw_call(&client, CALL_GET_INTERACTION_CLASS_HANDLE, NAME("Chat"));
    client.chat = chat->handle;
    raw_call(&client, CALL_PUBLISH_INTERACTION_CLASS, HANDLE(client.chat));
    return client;
}

void raw_await_end(struct raw_client *client)
{
    ssize_t size = recv(client->socket, &(char){0}, 1, 0);
    ck_assert(size == 0 || (size < 0 && errno == ECONNRESET));
    close(client->socket);
}
