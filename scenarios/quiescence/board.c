#include "scenarios/quiescence/board.h"

#include <linux/tcp.h>
#include <netinet/in.h>
#include <unistd.h>

/* A federate has few descriptors, and so low ones. */
enum { DESCRIPTORS = 256 };
enum { PATIENCE_SECONDS = 10 };

struct board *board;

void get_ready(struct federate *self)
{
    double patience = seconds_now() + PATIENCE_SECONDS;
    while (board->trial.mode != RELIABLE && rtic_best_effort_path(self->rti) != RTIC_PATH_DATAGRAMS) {
        if (seconds_now() > patience)
            federate_fail(self, "there is no datagram path through the relay; are rtid's datagrams turned off?");
        must(self, rtic_tick(self->rti, MILLISECOND));
    }
    federate_synchronize(self, "ready");
}

int64_t stream_bytes(void)
{
    uint64_t bytes = 0;
    for (int descriptor = STDERR_FILENO + 1; descriptor < DESCRIPTORS; descriptor++) {
        struct tcp_info info = {0};
        if (getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info}) == 0)
            bytes += info.tcpi_bytes_sent + info.tcpi_bytes_received;
    }
    return (int64_t)bytes;
}

static void add(struct totals *totals, struct count from, struct count to)
{
    totals->sent += to.sent - from.sent;
    totals->received += to.received - from.received;
    totals->stream_bytes += to.stream_bytes - from.stream_bytes;
    totals->datagram_bytes += to.datagram_bytes - from.datagram_bytes;
}

void stop_counting(struct federate *self, struct count at_start, struct count at_rest, struct count at_end)
{
    add(&board->whole, at_start, at_end);
    add(&board->at_rest, at_rest, at_end);
    for (board->stopped++; board->stopped < FEDERATES;)
        federate_sleep(self, MILLISECOND);
}

int64_t mover_count(const struct trial *trial)
{
    return trial->entities - trial->entities * trial->at_rest / 100;
}
