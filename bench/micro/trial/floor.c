/* What loopback TCP alone costs for the traffic of each workload. The relay is one thread on epoll that parses nothing
 * but a length. Its writes block, which is the only flow control. Every socket has TCP_NODELAY. */
#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "bench/micro/trial/trial.h"
#include "scenarios/common/loopback.h"

/* A frame is a value and about what an RTI adds to it. */
enum { FRAME_OVERHEAD = 46, BUFFER_BYTES = 65536, LEAST_FRAMES_BUFFERED = 4, MOST_FRAMES_PER_WRITE = 512 };

static const char description[] =
    "Sends the traffic of one workload through a bare TCP relay on loopback, and prints the JSON line of microbench.\n"
    "Clients check every sequence number. There are no idle federates, and timestamped is the same as throughput.";

struct header {
    uint32_t length, sequence;
};

/* A socket and its unread input. */
struct link {
    int socket;
    char *input;
    size_t begin, end;
};

struct client {
    int64_t index;
    struct score *score;
    struct link link;
    char *output;
};

static size_t frame_size, buffer_size;
static int listener;
static struct sockaddr_in address;

static void require(bool succeeded, const char *action)
{
    if (!succeeded)
        trial_fail("cannot %s: %s", action, strerror(errno));
}

static struct link link_open(int socket)
{
    int on = 1;
    require(socket >= 0 && setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) == 0, "open a socket");
    return (struct link){.socket = socket, .input = allocate(buffer_size, 1)};
}

static void link_close(struct link *link)
{
    close(link->socket);
    free(link->input);
}

static void link_send(const struct link *link, const char *data, size_t size)
{
    while (size > 0) {
        ssize_t sent = send(link->socket, data, size, MSG_NOSIGNAL);
        require(sent > 0, "send");
        data += sent;
        size -= (size_t)sent;
    }
}

/* One read. Returns false at the end of the stream. */
static bool link_fill(struct link *link)
{
    memmove(link->input, link->input + link->begin, link->end - link->begin);
    link->end -= link->begin;
    link->begin = 0;
    ssize_t size = read(link->socket, link->input + link->end, buffer_size - link->end);
    if (size > 0)
        link->end += (size_t)size;
    return size > 0;
}

/* Consumes a frame, if a whole one has arrived. */
static bool link_take(struct link *link, struct header *header)
{
    if (link->end - link->begin < frame_size)
        return false;
    memcpy(header, link->input + link->begin, sizeof *header);
    if (header->length != frame_size)
        trial_fail("bad length prefix");
    link->begin += frame_size;
    return true;
}

static void send_frames(struct client *self, int64_t first, int64_t count)
{
    for (int64_t i = 0; i < count; i++) {
        struct header header = {(uint32_t)frame_size, (uint32_t)(first + i)};
        memcpy(self->output + (size_t)i * frame_size, &header, sizeof header);
    }
    link_send(&self->link, self->output, (size_t)count * frame_size);
}

static void expect_frame(struct client *self, int64_t sequence)
{
    struct header header;
    while (!link_take(&self->link, &header))
        if (!link_fill(&self->link))
            trial_fail("connection closed early");
    if (header.sequence != sequence)
        trial_fail("lost, repeated or reordered frame");
    self->score->received++;
}

static void round_trip(void *client, int64_t i)
{
    struct client *self = client;
    if (self->index == 0)
        send_frames(self, i, 1);
    expect_frame(self, i);
    if (self->index == 1)
        send_frames(self, i, 1);
}

/* How many frames each client gets in a time step; 0 if the workload has no steps. */
static int64_t frames_per_step(const struct trial *trial)
{
    return trial->workload == TIMESTEP ? trial->players - 1 : trial->workload == RING ? 1 : 0;
}

static void take_steps(const struct trial *trial, struct client *self)
{
    for (int64_t step = 0; step < trial->count; step++) {
        send_frames(self, step, 1);
        for (int64_t i = frames_per_step(trial); i > 0; i--)
            expect_frame(self, step);
    }
}

static void send_stream(const struct trial *trial, struct client *self)
{
    int64_t batch = trial->unbatched ? 1 : (int64_t)(buffer_size / frame_size);
    if (batch > MOST_FRAMES_PER_WRITE)
        batch = MOST_FRAMES_PER_WRITE;
    for (int64_t i = 0; i < trial->count; i += batch)
        send_frames(self, i, trial->count - i < batch ? trial->count - i : batch);
}

static void play(const struct trial *trial, int64_t index, struct score *score)
{
    struct client self = {index, score, link_open(socket(AF_INET, SOCK_STREAM, 0)), allocate(buffer_size, 1)};
    char go;
    require(connect(self.link.socket, (struct sockaddr *)&address, sizeof address) == 0, "connect");
    require(read(self.link.socket, &go, 1) == 1, "read the start signal");
    trial_meet();
    if (index == 0 || frames_per_step(trial) > 0)
        score->start = seconds_now();
    if (trial->workload == LATENCY)
        trial_time_round_trips(trial, score, round_trip, &self);
    else if (frames_per_step(trial) > 0)
        take_steps(trial, &self);
    else if (index == 0)
        send_stream(trial, &self);
    else
        for (int64_t i = 0; i < trial->count; i++)
            expect_frame(&self, i);
    score->end = seconds_now();
    trial_meet();
    link_close(&self.link);
    free(self.output);
}

struct relay {
    struct link *links;
    size_t link_count, frames_per_step, arrived;
    char *step; /* this step's frames twice over, so that those of the clients after any one are contiguous */
};

static void gather_step(struct relay *relay, size_t from)
{
    memcpy(relay->step + from * frame_size, relay->links[from].input, frame_size);
    memcpy(relay->step + (relay->link_count + from) * frame_size, relay->links[from].input, frame_size);
    if (++relay->arrived < relay->link_count)
        return;
    relay->arrived = 0;
    for (size_t to = 0; to < relay->link_count; to++)
        link_send(&relay->links[to], relay->step + (to + 1) * frame_size, relay->frames_per_step * frame_size);
}

static void forward_whole_frames(struct relay *relay, size_t from)
{
    struct link *link = &relay->links[from];
    struct header header;
    while (link_take(link, &header))
        ;
    if (link->begin == 0)
        return;
    if (relay->frames_per_step > 0) {
        gather_step(relay, from);
        return;
    }
    for (size_t to = 0; to < relay->link_count; to++)
        if (to != from)
            link_send(&relay->links[to], link->input, link->begin);
}

static void serve(const struct trial *trial)
{
    struct relay relay = {.link_count = (size_t)trial->players, .frames_per_step = (size_t)frames_per_step(trial)};
    relay.links = allocate(relay.link_count, sizeof *relay.links);
    relay.step = allocate(2 * relay.link_count, frame_size);
    int poller = epoll_create1(0);
    for (size_t i = 0; i < relay.link_count; i++) {
        relay.links[i] = link_open(accept(listener, NULL, NULL));
        struct epoll_event event = {EPOLLIN, {.u64 = i}};
        require(epoll_ctl(poller, EPOLL_CTL_ADD, relay.links[i].socket, &event) == 0, "watch a socket");
        link_send(&relay.links[i], "", 1);
    }
    for (size_t open = relay.link_count; open > 0;) {
        struct epoll_event events[MOST_PLAYERS];
        int ready = epoll_wait(poller, events, MOST_PLAYERS, -1);
        for (int i = 0; i < ready; i++) {
            size_t from = events[i].data.u64;
            if (link_fill(&relay.links[from])) {
                forward_whole_frames(&relay, from);
            } else {
                link_close(&relay.links[from]);
                open--;
            }
        }
    }
    free(relay.links);
    free(relay.step);
}

int main(int argc, char **argv)
{
    (void)argc;
    struct trial trial = trial_from_arguments(description, false, argv);
    if (trial.federates != trial.players)
        trial_fail("latency takes 2 federates here");
    trial_allow_descriptors();
    frame_size = (size_t)trial.bytes + FRAME_OVERHEAD;
    buffer_size = LEAST_FRAMES_BUFFERED * frame_size > BUFFER_BYTES ? LEAST_FRAMES_BUFFERED * frame_size : BUFFER_BYTES;
    listener = listen_on_loopback(&address);
    require(listener >= 0, "listen");
    trial_start(&trial, play);
    trial_start_server(&trial, serve);
    return trial_finish(&trial);
}
