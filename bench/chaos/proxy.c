#include "bench/chaos/proxy.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "proto/frame.h"
#include "scenarios/common/direction.h"
#include "scenarios/common/loopback.h"
#include "scenarios/common/random.h"
#include "scenarios/common/run.h"

/* One connection in EARLY_ODDS is cut within about the size of a resume handshake. */
enum { EARLY_ODDS = 4, EARLY_BYTES = 3 * FRAME_HEADER_SIZE };

struct link {
    struct direction up, down;
    int64_t left; /* bytes until the cut */
    struct cuts *cuts;
};

static void carry_until_cut(struct link *link)
{
    int64_t answered = 0;
    for (;;) {
        struct pollfd watched[] = {awaited_by(&link->up), awaited_by(&link->down)};
        poll(watched, COUNT_OF(watched), -1);
        int64_t before = link->left;
        bool down_is_open = carry(&link->down, &link->left);
        answered += before - link->left;
        if (down_is_open && carry(&link->up, &link->left))
            continue;
        if (link->left == 0) {
            ++*(down_is_open ? &link->cuts->towards_rtid : &link->cuts->towards_federate);
            link->cuts->in_handshake += answered <= FRAME_HEADER_SIZE;
        }
        return;
    }
}

static void *serve(void *argument)
{
    struct link *link = argument;
    uint8_t first[FRAME_HEADER_SIZE];
    if (recv(link->up.from, first, sizeof first, MSG_PEEK | MSG_WAITALL) == sizeof first) {
        if (frame_header_read(first).type == FRAME_NEW_SESSION)
            link->left += SPARED_BYTES;
        carry_until_cut(link);
    }
    close(link->up.from);
    close(link->up.to);
    free(link);
    return NULL;
}

static bool send_at_once(int descriptor)
{
    return setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)) == 0;
}

static bool admit(int listener, struct sockaddr_in rtid, int64_t bytes, struct cuts *cuts)
{
    int client = accept(listener, NULL, NULL), server = socket(AF_INET, SOCK_STREAM, 0);
    if (client < 0 || server < 0 || !send_at_once(client) || !send_at_once(server) ||
        connect(server, (struct sockaddr *)&rtid, sizeof rtid) != 0)
        return false;
    struct link *link = allocate(1, sizeof *link);
    link->up.from = link->down.to = client;
    link->up.to = link->down.from = server;
    link->left = bytes;
    link->cuts = cuts;
    pthread_t thread;
    errno = pthread_create(&thread, NULL, serve, link);
    return errno == 0 && pthread_detach(thread) == 0;
}

void proxy_start(struct proxy *proxy, int64_t most_bytes, uint64_t seed)
{
    if (run_rtid_pid() == 0)
        run_refuse("--rtid cannot be used here: this needs an rtid of its own");
    struct sockaddr_in rtid = loopback((uint16_t)strtoul(strrchr(run_rtid_address(), ':') + 1, NULL, 10));
    struct sockaddr_in front;
    *proxy = (struct proxy){
        .cuts = mmap(NULL, sizeof *proxy->cuts, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0)};
    int listener = listen_on_loopback(&front);
    if (proxy->cuts == MAP_FAILED || listener < 0 || child_fork(&proxy->process, "the proxy") < 0)
        run_fail("cannot start the proxy: %s", strerror(errno));
    if (proxy->process.pid == 0) {
        struct random random = {seed};
        int64_t bytes;
        do
            bytes = random_between(&random, 1, random_next(&random) % EARLY_ODDS ? most_bytes : EARLY_BYTES);
        while (admit(listener, rtid, bytes, proxy->cuts));
        perror("the proxy cannot carry a connection");
        _exit(EXIT_FAILURE);
    }
    close(listener);
    sentence_add(&proxy->address, "127.0.0.1:%d", ntohs(front.sin_port));
}
