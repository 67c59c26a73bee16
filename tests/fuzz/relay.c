#include "tests/fuzz/relay.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <unistd.h>

#include "proto/datagram.h"
#include "tests/fuzz/player.h"
#include "tests/support/outbox.h"

static const struct return_address guest_address = {{UINT8_MAX}};

static struct relay {
    int listener, stream, datagrams;
    in_port_t stream_port;     /* librtic's */
    struct sockaddr_in sender; /* of the latest datagram */
    struct session *session;   /* NULL once it has hung up */
    struct session *suspended;
    struct buffer unserved;
    struct courier usual_courier;
    bool is_faithful;
} relay;

static bool meddles(uint32_t odds)
{
    return !relay.is_faithful && ONE_IN(odds);
}

static byte_span changed(const ProtobufCMessageDescriptor *type, byte_span content)
{
    void *message = ONE_IN(8) ? random_content(type, NULL) : arena_unpack(&world.memory, type, content);
    if (!message || ONE_IN(8))
        return garble(content);
    for (uint32_t left = 1 + random_below(2); left > 0; left--)
        distort(message);
    return encoded(message);
}

static byte_span changed_callback(uint32_t number, byte_span content)
{
    if (ONE_IN(3)) {
        number = ONE_IN(4) ? FIRST_EXTENSION + random_below(CALLBACK_NUMBER_END - FIRST_EXTENSION)
                           : 1 + random_below(CALLBACK_REQUEST_RETRACTION + 1);
        content = callback_type(number) ? encoded(random_content(callback_type(number)->arguments, NULL)) : content;
    } else {
        content = changed(callback_type(number)->arguments, content);
    }
    return enveloped(number, content);
}

static byte_span changed_response(uint32_t number, byte_span content)
{
    const ProtobufCMessageDescriptor *type = number == RESPONSE_EXCEPTION
                                                 ? &hla__exception__descriptor
                                                 : call_type(number < FIRST_EXTENSION ? number - 1 : number)->result;
    return type->n_fields > 0 ? enveloped(number, changed(type, content)) : enveloped(number, content);
}

/* An answer stays the answer to its call, which librtic would otherwise wait for. */
static byte_span changed_frame(byte_span frame)
{
    struct frame_header header = frame_header_read(frame.data);
    size_t kept = FRAME_HEADER_SIZE + (header.type == FRAME_CALL_RESPONSE ? sizeof(uint32_t) : 0);
    uint32_t number;
    byte_span envelope = span_after(frame, kept), content;
    if ((header.type != FRAME_CALLBACK && header.type != FRAME_CALL_RESPONSE) ||
        !envelope_open(envelope, &number, &content))
        return frame;
    if (!meddles(number >= FIRST_EXTENSION ? 3 : 8))
        return frame;
    envelope = ONE_IN(64) ? garble(envelope)
                          : (header.type == FRAME_CALLBACK ? changed_callback : changed_response)(number, content);
    byte_span result = span_of(world_alloc(kept + envelope.len), kept + envelope.len);
    span_copy(span_copy(result.data, span_of(frame.data, kept)), envelope);
    store_u32(result.data, (uint32_t)result.len);
    return result;
}

static void forget_suspended(void)
{
    if (relay.suspended)
        session_close(relay.suspended);
    relay.suspended = NULL;
}

static void hang_up(bool may_resume)
{
    if (!relay.session)
        return;
    shutdown(relay.stream, SHUT_WR);
    forget_suspended();
    if (may_resume && session_suspend(relay.session))
        relay.suspended = relay.session;
    else
        session_close(relay.session);
    relay.session = NULL;
    buffer_free(&relay.unserved);
}

static bool write_whole(byte_span bytes)
{
    return sendto(relay.stream, bytes.data, bytes.len, MSG_DONTWAIT | MSG_NOSIGNAL, NULL, 0) == (ssize_t)bytes.len;
}

/* Hangs up if librtic might be left waiting otherwise. After a clean cut it may resume. */
static void write_outbox(void)
{
    session_send_datagrams(relay.session);
    size_t size = rope_size(&relay.session->outbox);
    bool is_sound = true, is_cut = false;
    byte_span bytes = copy_front(&relay.session->outbox, allocate(size), size);
    for (byte_span rest = bytes; rest.len > 0 && is_sound && !is_cut;) {
        byte_span frame = span_of(rest.data, load_u32(rest.data));
        rest = span_after(rest, frame.len);
        is_sound = !meddles(load_u32(frame.data + FRAME_HEADER_SIZE - 4) == FRAME_RESUME_STATUS ? 4 : 500);
        is_cut = is_sound && meddles(100);
        is_sound &= write_whole(is_cut     ? span_of(frame.data, random_below((uint32_t)frame.len))
                                : is_sound ? changed_frame(frame)
                                           : garble(frame));
    }
    free(bytes.data);
    session_written(relay.session, size);
    if (!is_sound || is_cut || !session_can_receive(relay.session))
        hang_up(is_sound && is_cut);
}

void relay_pass_on(void)
{
    if (!relay.session)
        return;
    byte_span input = span_of(buffer_front(&relay.unserved), buffer_size(&relay.unserved));
    buffer_consume(&relay.unserved, session_receive(relay.session, input));
    if (relay.session->request.is_pending && session_resume(relay.session)) {
        session_close(relay.session);
        relay.session = relay.suspended;
        relay.suspended = NULL;
    }
    players_exchange();
    write_outbox();
}

static void send_datagram(void *context, const struct return_address *to, byte_span bytes)
{
    struct datagram datagram;
    if (memcmp(to, &guest_address, sizeof *to) != 0 || !datagram_read(bytes, &datagram)) {
        relay.usual_courier.send(context, to, bytes);
        return;
    }
    struct record record;
    if (meddles(2) && datagram.records.len > 0 && record_take(&datagram.records, &record)) {
        record.stamp = ONE_IN(3) ? frame_stamp(frames_before(record.stamp) + random_below(5) - 2) + 1 : record.stamp;
        record.needs = ONE_IN(3) ? frames_before(record.stamp) : record.needs;
        record.arguments =
            random_below(2) ? changed(callback_type(record.number)->arguments, record.arguments) : record.arguments;
        uint8_t *start = world_alloc(2 * bytes.len + record.arguments.len);
        datagram_write_header(start, datagram.kind, &datagram.token,
                              ONE_IN(8) ? odd_number(datagram.number) : datagram.number);
        uint8_t *end = span_copy(span_copy(record_begin(start + DATAGRAM_HEADER_SIZE, &record), record.arguments),
                                 datagram.records);
        bytes = span_of(start, (size_t)(end - start));
    }
    if (meddles(8))
        bytes = garble(bytes);
    for (int copies = meddles(8) ? 2 : 1; copies > 0; copies--)
        sendto(relay.datagrams, bytes.data, bytes.len, MSG_DONTWAIT, (struct sockaddr *)&relay.sender,
               sizeof relay.sender);
}

static void take_datagram(void)
{
    uint8_t bytes[LARGEST_DATAGRAM];
    ssize_t size = recvfrom(relay.datagrams, bytes, sizeof bytes, 0, (struct sockaddr *)&relay.sender,
                            &(socklen_t){sizeof relay.sender});
    if (size > 0)
        sessions_receive_datagram(&world.sessions, &guest_address, span_of(bytes, (size_t)size));
}

static struct sockaddr_in address_of(int fd)
{
    struct sockaddr_in address = {0};
    getsockname(fd, (struct sockaddr *)&address, &(socklen_t){sizeof address});
    return address;
}

static void accept_connection(void)
{
    hang_up(false);
    if (relay.stream >= 0)
        close(relay.stream);
    relay.stream = accept(relay.listener, NULL, NULL);
    INSIST(relay.stream >= 0, "librtic's connection has not come");
    setsockopt(relay.stream, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    relay.session = session_open(&world.sessions, &relay, NULL);
    relay.session->allows_datagrams = true;
}

static void take_stream(int from, size_t size)
{
    if (address_of(from).sin_port != relay.stream_port)
        accept_connection();
    relay.stream_port = address_of(from).sin_port;
    if (relay.session)
        INSIST(recv(relay.stream, buffer_extend(&relay.unserved, size), size, MSG_WAITALL) == (ssize_t)size,
               "what librtic sent has not come");
}

/* The linker chooses these names. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
ssize_t __real_send(int fd, const void *data, size_t size, int flags);
ssize_t __wrap_send(int fd, const void *data, size_t size, int flags);

ssize_t __wrap_send(int fd, const void *data, size_t size, int flags)
{
    ssize_t sent = __real_send(fd, data, size, flags);
    if (sent <= 0)
        return sent;
    int type = 0;
    getsockopt(fd, SOL_SOCKET, SO_TYPE, &type, &(socklen_t){sizeof type});
    if (type == SOCK_DGRAM)
        take_datagram();
    else
        take_stream(fd, (size_t)sent);
    relay_pass_on();
    return sent;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)

static int open_on_loopback(int type, char address[LOOPBACK_TEXT_SIZE])
{
    int fd = loopback_socket(type, address);
    INSIST(type == SOCK_DGRAM || listen(fd, 4) == 0, "cannot listen on loopback");
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = 10}, sizeof(struct timeval));
    return fd;
}

struct relay_addresses relay_open(void)
{
    struct relay_addresses addresses;
    relay = (struct relay){.listener = open_on_loopback(SOCK_STREAM, addresses.stream),
                           .datagrams = open_on_loopback(SOCK_DGRAM, addresses.datagrams),
                           .stream = -1,
                           .usual_courier = world.sessions.courier,
                           .is_faithful = true};
    world.sessions.courier.send = send_datagram;
    return addresses;
}

void relay_close(void)
{
    hang_up(false);
    forget_suspended();
    world.sessions.courier = relay.usual_courier;
    close(relay.listener);
    close(relay.datagrams);
    if (relay.stream >= 0)
        close(relay.stream);
}

void relay_set_faithful(bool is_faithful)
{
    relay.is_faithful = is_faithful;
}
