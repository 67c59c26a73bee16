#include "librtic/path.h"

#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "librtic/poller.h"

/* Hellos come ever more slowly, for about 20 seconds. Then UDP counts as blocked. */
enum { MOST_HELLOS = 50, HELLOS_PER_DOUBLING = 5 };
#define FIRST_HELLO_INTERVAL 0.004

/* How often a federate that sends without ticking looks for what rtid says about the path, in seconds. */
#define LOOK_INTERVAL_WHILE_PROVING 0.001
#define LOOK_INTERVAL 0.25

static uint64_t frames_sent(const struct session *session)
{
    return session->frames_written - session->frames_before_open;
}

static void send_signal(struct session *session, const Hla__PathSignal *signal)
{
    size_t size = hla__path_signal__get_packed_size(signal);
    uint8_t *body = session_write(session, FRAME_CALL, field_size(ONE_WAY + CALL_SIGNAL_PATH, size));
    if (!body)
        return;
    hla__path_signal__pack(signal, field_begin(body, ONE_WAY + CALL_SIGNAL_PATH, size));
    session->path->has_signalled = true;
    if (session->monitor)
        monitor_ask_to_write(session->monitor);
}

/* 0 stops it. Either way it is no longer readable. */
static void schedule_hello(struct path *path, double moment)
{
    path->next_hello = moment;
    set_timer(path->timer, moment);
}

static void enter_state(struct path *path, int state)
{
    path->state = state;
    path->next_look = 0;
    schedule_hello(path, 0);
}

void path_repeat_hello(struct session *session)
{
    struct path *path = session->path;
    if (path->state != PATH_PROVING || monotonic_seconds() < path->next_hello)
        return;
    if (path->hellos == MOST_HELLOS) {
        enter_state(path, PATH_CLOSED);
        return;
    }
    uint8_t hello[DATAGRAM_HEADER_SIZE];
    datagram_write_header(hello, DATAGRAM_HELLO, &path->token, 0);
    send(path->socket, hello, sizeof hello, 0);
    schedule_hello(path, deadline_after(FIRST_HELLO_INTERVAL * (1U << path->hellos++ / HELLOS_PER_DOUBLING)));
}

void path_take_challenge(struct session *session, uint64_t challenge)
{
    if (session->path->state != PATH_PROVING || challenge == 0)
        return;
    Hla__PathSignal signal = HLA__PATH_SIGNAL__INIT;
    signal.proof = challenge;
    send_signal(session, &signal);
    enter_state(session->path, PATH_OPEN);
}

/* Being connected, it gets datagrams from that address only. */
static int open_socket(const struct session *session)
{
    struct socket_address to =
        session->datagram_address.size > 0 ? session->datagram_address : session->destination.address;
    int fd = socket(to.storage.ss_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &(int){DATAGRAM_SOCKET_BUFFER}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){DATAGRAM_SOCKET_BUFFER}, sizeof(int));
    if (connect(fd, (struct sockaddr *)&to.storage, to.size) == 0)
        return fd;
    close(fd);
    return -1;
}

/* Without one, everything goes on by the stream. */
static void create(struct session *session)
{
    struct path *path = session->path = calloc(1, sizeof *path);
    if (!path)
        return;
    path->socket = open_socket(session);
    path->timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    path_raise_barrier(session);
    if (!poller_add(session, path->socket) || !poller_add(session, path->timer))
        path_free(session);
}

void path_free(struct session *session)
{
    struct path *path = session->path;
    if (!path)
        return;
    const int descriptors[] = {path->timer, path->socket};
    for (size_t i = 0; i < sizeof descriptors / sizeof *descriptors; i++)
        if (descriptors[i] >= 0)
            close(descriptors[i]);
    routes_free(&path->routes);
    intake_free(&path->intake);
    buffer_free(&path->ready);
    free(path);
    session->path = NULL;
}

static void take_offer(struct session *session, byte_span token)
{
    if (!session->path)
        create(session);
    struct path *path = session->path;
    if (!path)
        return;
    span_copy(path->token.bytes, token);
    path->hellos = 0;
    enter_state(path, PATH_PROVING);
    path_repeat_hello(session);
}

static void take_sounding(struct session *session, uint64_t sent)
{
    if (!intake_finds_silence(&session->path->intake, sent))
        return;
    Hla__PathSignal signal = HLA__PATH_SIGNAL__INIT;
    signal.silent = true;
    send_signal(session, &signal);
}

void path_take_signal(struct session *session, byte_span arguments)
{
    Hla__PathSignal *signal = hla__path_signal__unpack(NULL, arguments.len, arguments.data);
    if (!signal) {
        session_lose(session, MALFORMED_CALLBACK);
        return;
    }
    if (signal->token.len == TOKEN_SIZE && session->wants_datagrams)
        take_offer(session, signal->token);
    else if (signal->sent != 0 && session->path)
        take_sounding(session, signal->sent);
    hla__path_signal__free_unpacked(signal, NULL);
}

bool path_is_usable(struct session *session)
{
    struct path *path = session->path;
    if (!session->monitor && monotonic_seconds() >= path->next_look) {
        session_take_arrivals(session);
        path->next_look = deadline_after(path->state == PATH_PROVING ? LOOK_INTERVAL_WHILE_PROVING : LOOK_INTERVAL);
    }
    return path->state == PATH_OPEN && session->state == SESSION_OPEN;
}

void path_raise_barrier(struct session *session)
{
    session->path->barrier = frames_sent(session);
}

void path_flush(struct session *session)
{
    struct path *path = session->path;
    if (path->packer.size == 0)
        return;
    byte_span datagram = packer_finish(&path->packer, DATAGRAM_CALLS, &path->token);
    send(path->socket, datagram.data, datagram.len, 0);
    path->counters.datagrams_sent++;
    if (session->state != SESSION_OPEN ||
        !packer_should_sound(&path->packer, (uint64_t)(monotonic_seconds() * NANOSECONDS_PER_SECOND)))
        return;
    Hla__PathSignal signal = HLA__PATH_SIGNAL__INIT;
    signal.sent = path->packer.last_number;
    send_signal(session, &signal);
}

/* rtid can hold back only so much for a frame that is still gathering here. */
static void make_room(struct session *session)
{
    struct path *path = session->path;
    path_flush(session);
    if (path->barrier_pushed != path->barrier)
        session_nudge(session);
    path->barrier_pushed = path->barrier;
}

uint8_t *path_write(struct session *session, enum call_number number, size_t size)
{
    struct path *path = session->path;
    struct record record = {.needs = path->barrier, .number = ONE_WAY + number, .arguments.len = size};
    if (!packer_accepts(&path->packer, frames_sent(session), record.number, size))
        return NULL;
    if (!packer_has_room(&path->packer, record.number, size))
        make_room(session);
    return packer_add(&path->packer, frames_sent(session), record);
}
