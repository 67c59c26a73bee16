#include "proto/sockets.h"

#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

enum {
    SILENT_SECONDS = 30,
    PROBE_INTERVAL_SECONDS = 10,
    MOST_PROBES = 3,
    MOST_RETRANSMISSIONS = 7, /* at intervals that double from 0.2 s */
    MILLISECONDS_PER_SECOND = 1000,
};

bool socket_configure(int fd)
{
    static const struct {
        int level, name, value;
    } options[] = {
        {IPPROTO_TCP, TCP_NODELAY, 1},
        {SOL_SOCKET, SO_KEEPALIVE, 1},
        {IPPROTO_TCP, TCP_KEEPIDLE, SILENT_SECONDS},
        {IPPROTO_TCP, TCP_KEEPINTVL, PROBE_INTERVAL_SECONDS},
        {IPPROTO_TCP, TCP_KEEPCNT, MOST_PROBES},
    };
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        if (setsockopt(fd, options[i].level, options[i].name, &options[i].value, sizeof(int)) != 0)
            return false;
    return true;
}

/* TCP_USER_TIMEOUT would be simpler, but it also ends a connection whose reader is only busy. */
enum socket_delivery socket_delivery(int fd)
{
    int unacknowledged = 0;
    struct tcp_info info;
    if (ioctl(fd, SIOCOUTQ, &unacknowledged) != 0 || unacknowledged == 0 ||
        getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info}) != 0)
        return SOCKET_DELIVERED;
    bool ignores_probes =
        info.tcpi_probes >= MOST_PROBES && info.tcpi_last_ack_recv >= SILENT_SECONDS * MILLISECONDS_PER_SECOND;
    return ignores_probes || info.tcpi_retransmits >= MOST_RETRANSMISSIONS ? SOCKET_UNANSWERED : SOCKET_DELIVERING;
}
