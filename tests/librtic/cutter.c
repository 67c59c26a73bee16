#include "tests/librtic/cutter.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "proto/sockets.h"
#include "scenarios/common/direction.h"

static void relay(struct cutter *cutter, int client)
{
    int server = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    struct direction up = {.from = client, .to = server}, down = {.from = server, .to = client};
    unsigned mean = cutter->mean_bytes;
    int64_t left = mean ? random_between(&cutter->random, 1, 2 * (int64_t)mean) : INT64_MAX;
    bool open = socket_configure(client) && socket_configure(server) &&
                connect(server, (struct sockaddr *)&cutter->target, sizeof cutter->target) == 0;
    while (open) {
        struct pollfd watched[] = {{cutter->orders, POLLIN, 0}, awaited_by(&up), awaited_by(&down)};
        poll(watched, 3, -1);
        open = !watched[0].revents && carry(&down, &left) && carry(&up, &left);
    }
    cutter->cuts += left == 0;
    close(server);
}

static void *run(void *argument)
{
    struct cutter *cutter = argument;
    while (!cutter->stopping) {
        struct pollfd watched[] = {{cutter->orders, POLLIN, 0}, {cutter->front.listener, POLLIN, 0}};
        poll(watched, 2, -1);
        if (watched[0].revents) {
            eventfd_read(cutter->orders, &(eventfd_t){0});
            continue;
        }
        int client = accept4(cutter->front.listener, NULL, NULL, SOCK_CLOEXEC);
        if (!cutter->refuses)
            relay(cutter, client);
        close(client);
    }
    return NULL;
}

void cutter_start(struct cutter *cutter, const char *target, uint64_t seed)
{
    *cutter = (struct cutter){.front = mock_listen(),
                              .target = loopback_address(target),
                              .random = {seed},
                              .orders = eventfd(0, EFD_CLOEXEC)};
    cutter->thread = start_thread(run, cutter);
}

void cutter_cut_now(struct cutter *cutter)
{
    eventfd_write(cutter->orders, 1);
}

void cutter_stop(struct cutter *cutter)
{
    cutter->stopping = true;
    cutter_cut_now(cutter);
    pthread_join(cutter->thread, NULL);
    close(cutter->orders);
    mock_close(&cutter->front);
}
