#include "tests/datagrams/relay.h"

#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "proto/datagram.h"
#include "tests/support/loopback.h"
#include "tests/support/suite.h"

enum { MOST_KEPT = 64 };

struct packet {
    uint8_t bytes[2 * LARGEST_DATAGRAM];
    size_t size;
};

/* The sockets are those that this direction reads from. */
struct way {
    int stream, udp;
    bool stalled;
    enum treatment treatment;
    struct packet kept[MOST_KEPT];
    size_t kept_count;
};

struct relay {
    pthread_t thread;
    pthread_mutex_t mutex;
    int listener, wake, stranger;
    bool stopping;
    unsigned seed;
    struct sockaddr_in ends[DIRECTIONS]; /* where each direction leads */
    struct way ways[DIRECTIONS];
    char stream_address[LOOPBACK_TEXT_SIZE], datagram_address[LOOPBACK_TEXT_SIZE];
};

static void send_from(struct relay *relay, int fd, enum direction direction, const struct packet *packet)
{
    sendto(fd, packet->bytes, packet->size, 0, (struct sockaddr *)&relay->ends[direction], sizeof *relay->ends);
}

static void pass(struct relay *relay, enum direction direction, const struct packet *packet)
{
    send_from(relay, relay->ways[!direction].udp, direction, packet);
}

/* For a datagram of one record. Its bare header is well formed, so that is left out. */
static void mangle(struct relay *relay, enum direction direction, const struct packet *packet)
{
    struct packet copy = *packet;
    for (copy.size = 0; copy.size < packet->size; copy.size++)
        if (copy.size != DATAGRAM_HEADER_SIZE)
            pass(relay, direction, &copy);
    for (size_t at = 0; at <= TOKEN_SIZE; at++) {
        copy = *packet;
        copy.bytes[at] ^= 0x40;
        pass(relay, direction, &copy);
    }
    copy = *packet;
    copy.size = sizeof copy.bytes;
    pass(relay, direction, &copy);
    send_from(relay, relay->stranger, direction, packet);
}

static void abuse(struct relay *relay, enum direction direction, const struct packet *packet)
{
    struct way *way = &relay->ways[direction];
    int roll = rand_r(&relay->seed) % 10;
    if (roll >= 5)
        pass(relay, direction, packet);
    if (roll >= 3 && roll < 7 && way->kept_count < MOST_KEPT)
        way->kept[way->kept_count++] = *packet;
    if (way->kept_count > 0 && rand_r(&relay->seed) % 3 == 0) {
        struct packet *late = &way->kept[(size_t)rand_r(&relay->seed) % way->kept_count];
        pass(relay, direction, late);
        *late = way->kept[--way->kept_count];
    }
}

static void move_datagrams(struct relay *relay, enum direction direction)
{
    struct way *way = &relay->ways[direction];
    struct packet packet = {0};
    for (ssize_t size;
         (size = recvfrom(way->udp, packet.bytes, sizeof packet.bytes, MSG_DONTWAIT,
                          (struct sockaddr *)&relay->ends[!direction], &(socklen_t){sizeof *relay->ends})) >= 0;) {
        packet.size = (size_t)size;
        if (way->treatment == PASS)
            pass(relay, direction, &packet);
        else if (way->treatment == MANGLE)
            mangle(relay, direction, &packet);
        else if (way->treatment == ABUSE)
            abuse(relay, direction, &packet);
        else if (way->treatment == KEEP && way->kept_count < MOST_KEPT)
            way->kept[way->kept_count++] = packet;
    }
}

static void move(struct relay *relay, enum direction direction)
{
    struct way *way = &relay->ways[direction];
    uint8_t bytes[1 << 16];
    ssize_t size = way->stalled ? -1 : recv(way->stream, bytes, sizeof bytes, MSG_DONTWAIT);
    move_datagrams(relay, direction);
    if (size > 0)
        send(relay->ways[!direction].stream, bytes, (size_t)size, MSG_NOSIGNAL);
    if (size == 0) {
        shutdown(relay->ways[!direction].stream, SHUT_WR);
        way->stalled = true;
    }
}

static void *run(void *context)
{
    struct relay *relay = context;
    int accepted = accept(relay->listener, NULL, NULL);
    setsockopt(accepted, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    pthread_mutex_lock(&relay->mutex);
    relay->ways[TO_RTID].stream = accepted;
    while (!relay->stopping) {
        struct pollfd watched[1 + 2 * DIRECTIONS] = {{relay->wake, POLLIN, 0}};
        for (int i = 0; i < DIRECTIONS; i++) {
            watched[1 + 2 * i] = (struct pollfd){relay->ways[i].udp, POLLIN, 0};
            watched[2 + 2 * i] = (struct pollfd){relay->ways[i].stalled ? -1 : relay->ways[i].stream, POLLIN, 0};
        }
        pthread_mutex_unlock(&relay->mutex);
        poll(watched, sizeof watched / sizeof *watched, -1);
        eventfd_read(relay->wake, &(eventfd_t){0});
        pthread_mutex_lock(&relay->mutex);
        move(relay, TO_RTID);
        move(relay, FROM_RTID);
    }
    pthread_mutex_unlock(&relay->mutex);
    return NULL;
}

struct relay *relay_start(const char *rtid_address, unsigned seed)
{
    struct relay *relay = calloc(1, sizeof *relay);
    relay->seed = seed;
    relay->ends[TO_RTID] = loopback_address(rtid_address);
    relay->listener = loopback_socket(SOCK_STREAM, relay->stream_address);
    relay->ways[TO_RTID].udp = loopback_socket(SOCK_DGRAM, relay->datagram_address);
    relay->ways[FROM_RTID].udp = loopback_socket(SOCK_DGRAM, NULL);
    relay->stranger = loopback_socket(SOCK_DGRAM, NULL);
    relay->wake = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    int stream = relay->ways[FROM_RTID].stream = loopback_socket(SOCK_STREAM, NULL);
    setsockopt(stream, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    ck_assert_int_eq(connect(stream, (struct sockaddr *)&relay->ends[TO_RTID], sizeof *relay->ends), 0);
    ck_assert_int_eq(listen(relay->listener, 1), 0);
    pthread_mutex_init(&relay->mutex, NULL);
    ck_assert_int_eq(pthread_create(&relay->thread, NULL, run, relay), 0);
    return relay;
}

static struct way *enter(struct relay *relay, enum direction direction)
{
    pthread_mutex_lock(&relay->mutex);
    move_datagrams(relay, direction);
    return &relay->ways[direction];
}

static void leave(struct relay *relay)
{
    pthread_mutex_unlock(&relay->mutex);
    eventfd_write(relay->wake, 1);
}

void relay_stop(struct relay *relay)
{
    enter(relay, TO_RTID);
    relay->stopping = true;
    leave(relay);
    pthread_join(relay->thread, NULL);
    for (int i = 0; i < DIRECTIONS; i++) {
        close(relay->ways[i].stream);
        close(relay->ways[i].udp);
    }
    close(relay->listener);
    close(relay->stranger);
    close(relay->wake);
    free(relay);
}

const char *relay_stream_address(const struct relay *relay)
{
    return relay->stream_address;
}

const char *relay_datagram_address(const struct relay *relay)
{
    return relay->datagram_address;
}

void relay_treat(struct relay *relay, enum direction direction, enum treatment treatment)
{
    enter(relay, direction)->treatment = treatment;
    leave(relay);
}

size_t relay_release(struct relay *relay, enum direction direction)
{
    struct way *way = enter(relay, direction);
    size_t count = way->kept_count;
    for (; way->kept_count > 0; way->kept_count--) {
        pass(relay, direction, &way->kept[way->kept_count - 1]);
        pass(relay, direction, &way->kept[way->kept_count - 1]);
    }
    way->treatment = PASS;
    leave(relay);
    return count;
}

void relay_stall(struct relay *relay, enum direction direction, bool stalled)
{
    enter(relay, direction)->stalled = stalled;
    leave(relay);
}
