/* One direction of a TCP connection that passes through a proxy. Nothing here blocks. */
#ifndef SCENARIOS_COMMON_DIRECTION_H
#define SCENARIOS_COMMON_DIRECTION_H

#include <errno.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

struct direction {
    int from, to;
    size_t size, sent;
    uint8_t data[1 << 16];
};

/* Returns false at the end, or once `*left` bytes have passed. */
static inline bool carry(struct direction *way, int64_t *left)
{
    if (way->sent == way->size) {
        ssize_t size = recv(way->from, way->data, sizeof way->data, MSG_DONTWAIT);
        if (size <= 0)
            return size < 0 && errno == EAGAIN;
        way->size = (size_t)size;
        way->sent = 0;
    }
    size_t wanted = way->size - way->sent;
    ssize_t size = send(way->to, way->data + way->sent, (int64_t)wanted < *left ? wanted : (size_t)*left,
                        MSG_DONTWAIT | MSG_NOSIGNAL);
    way->sent += size > 0 ? (size_t)size : 0;
    *left -= size > 0 ? size : 0;
    return *left > 0 && (size >= 0 || errno == EAGAIN);
}

static inline struct pollfd awaited_by(const struct direction *way)
{
    return way->sent == way->size ? (struct pollfd){way->from, POLLIN, 0} : (struct pollfd){way->to, POLLOUT, 0};
}

#endif
