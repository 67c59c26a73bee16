#include "scenarios/quiescence/relay.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scenarios/common/random.h"
#include "scenarios/common/run.h"

/* Longer than a step, so that an entity's next update can overtake. */
#define HOLD_SECONDS 0.03

enum { DATAGRAM_ROOM = 1500, MOST_HELD = 4096, SOCKET_BUFFER = 4 << 20, BURST = 64 };

/* One direction of one federate's datagrams. */
struct flow {
    int socket;
    const struct sockaddr_in *to; /* NULL for rtid, to which the socket is connected */
    struct random random;
};

struct client {
    struct sockaddr_in address;
    struct flow up, down;
};

struct datagram {
    const struct flow *flow;
    double due;
    size_t size;
    uint8_t bytes[DATAGRAM_ROOM];
};

struct station {
    struct impairment impairment;
    uint64_t seed;
    struct relay_panel *panel;
    const struct addrinfo *rtid;
    struct pollfd sockets[1 + MOST_FEDERATES]; /* the federates' side, then one towards rtid for each client */
    struct client clients[MOST_FEDERATES];
    size_t client_count;
    struct datagram held[MOST_HELD]; /* a ring */
    size_t first_held, held_count;
};

static int open_socket(int family)
{
    int opened = socket(family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    setsockopt(opened, SOL_SOCKET, SO_RCVBUF, &(int){SOCKET_BUFFER}, sizeof(int));
    return opened;
}

static void pass_on(const struct datagram *datagram)
{
    const struct flow *flow = datagram->flow;
    sendto(flow->socket, datagram->bytes, datagram->size, 0, (const struct sockaddr *)flow->to,
           flow->to ? sizeof *flow->to : 0);
}

static void release_first(struct station *station)
{
    pass_on(&station->held[station->first_held]);
    station->first_held = (station->first_held + 1) % MOST_HELD;
    station->held_count--;
}

static void hold(struct station *station, struct datagram *datagram)
{
    if (station->held_count == MOST_HELD)
        release_first(station);
    datagram->due = seconds_now() + HOLD_SECONDS;
    station->held[(station->first_held + station->held_count++) % MOST_HELD] = *datagram;
}

static bool befalls(struct flow *flow, int64_t percent, atomic_int_fast64_t *count)
{
    bool befallen = random_between(&flow->random, 0, 99) < percent;
    *count += befallen;
    return befallen;
}

/* A duplicate comes late, when it can do the most harm. */
static void impair(struct station *station, struct flow *flow, struct datagram *datagram)
{
    struct relay_panel *panel = station->panel;
    datagram->flow = flow;
    if (!panel->on) {
        pass_on(datagram);
        return;
    }
    panel->datagrams++;
    panel->bytes += (int_fast64_t)datagram->size;
    if (befalls(flow, station->impairment.loss, &panel->dropped))
        return;
    if (befalls(flow, station->impairment.duplication, &panel->duplicated))
        hold(station, datagram);
    if (befalls(flow, station->impairment.reordering, &panel->reordered))
        hold(station, datagram);
    else
        pass_on(datagram);
}

/* NULL if there is no room for another. */
static struct client *client_at(struct station *station, const struct sockaddr_in *address)
{
    struct client *client = station->clients;
    for (; client < station->clients + station->client_count; client++)
        if (client->address.sin_port == address->sin_port &&
            client->address.sin_addr.s_addr == address->sin_addr.s_addr)
            return client;
    if (station->client_count == MOST_FEDERATES)
        return NULL;
    int towards_rtid = open_socket(station->rtid->ai_family);
    if (towards_rtid < 0 || connect(towards_rtid, station->rtid->ai_addr, station->rtid->ai_addrlen) != 0) {
        perror("The relay cannot reach rtid");
        _exit(EXIT_FAILURE);
    }
    size_t number = ++station->client_count;
    station->sockets[number] = (struct pollfd){.fd = towards_rtid, .events = POLLIN};
    *client =
        (struct client){*address,
                        {towards_rtid, NULL, random_stream(~station->seed, 2 * number)},
                        {station->sockets[0].fd, &client->address, random_stream(~station->seed, 2 * number + 1)}};
    return client;
}

static void drain(struct station *station, size_t number)
{
    struct datagram datagram;
    for (int i = 0; i < BURST; i++) {
        struct sockaddr_in from = {0};
        ssize_t size = recvfrom(station->sockets[number].fd, datagram.bytes, sizeof datagram.bytes, MSG_DONTWAIT,
                                (struct sockaddr *)&from, &(socklen_t){sizeof from});
        if (size < 0)
            return;
        datagram.size = (size_t)size;
        struct client *client = number > 0 ? &station->clients[number - 1] : client_at(station, &from);
        if (client)
            impair(station, number > 0 ? &client->down : &client->up, &datagram);
    }
}

static _Noreturn void serve(struct station *station)
{
    for (;;) {
        while (station->held_count > 0 && station->held[station->first_held].due <= seconds_now())
            release_first(station);
        size_t count = 1 + station->client_count;
        poll(station->sockets, count, station->held_count > 0 ? 1 : -1);
        for (size_t number = 0; number < count; number++)
            if (station->sockets[number].revents)
                drain(station, number);
    }
}

static struct addrinfo *resolve(const char *address)
{
    const char *colon = strrchr(address, ':');
    if (!colon || address[strlen(address) - 1] == ']')
        run_fail("The relay needs rtid's address with its port, not \"%s\"", address);
    int bracket = address[0] == '[';
    struct sentence host = {0};
    sentence_add(&host, "%.*s", (int)(colon - address) - 2 * bracket, address + bracket);
    struct addrinfo *found;
    int error = getaddrinfo(host.text, colon + 1, &(struct addrinfo){.ai_socktype = SOCK_DGRAM}, &found);
    if (error != 0)
        run_fail("The relay cannot find %s: %s", address, gai_strerror(error));
    return found;
}

void relay_start(struct relay *relay, const char *rtid_address, struct impairment impairment, uint64_t seed,
                 struct relay_panel *panel)
{
    struct addrinfo *rtid = resolve(rtid_address);
    struct sockaddr_in own = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int front = open_socket(AF_INET);
    if (front < 0 || bind(front, (struct sockaddr *)&own, sizeof own) != 0 ||
        getsockname(front, (struct sockaddr *)&own, &(socklen_t){sizeof own}) != 0 ||
        child_fork(&relay->process, "the relay") < 0)
        run_fail("Cannot start the relay: %s", strerror(errno));
    if (relay->process.pid == 0) {
        struct station *station = allocate(1, sizeof *station);
        station->impairment = impairment;
        station->seed = seed;
        station->panel = panel;
        station->rtid = rtid;
        station->sockets[0] = (struct pollfd){.fd = front, .events = POLLIN};
        serve(station);
    }
    close(front);
    freeaddrinfo(rtid);
    relay->address = (struct sentence){0};
    sentence_add(&relay->address, "127.0.0.1:%d", ntohs(own.sin_port));
}
