#include "rtid/net/datagram_socket.h"

#include <errno.h>
#include <netinet/in.h>
#include <unistd.h>

#include "proto/datagram.h"
#include "rtid/base/log.h"
#include "rtid/net/address.h"

/* After this many batches the connections get a turn. */
enum { BATCH = 32, MOST_BATCHES = 128 };

/* On a wildcard address the system would choose an answer's source by its routes, and the federate would not know it.
 * So each datagram goes out from the address at which the federate's came in. */
struct ends {
    union {
        struct sockaddr any;
        struct sockaddr_in ipv4;
        struct sockaddr_in6 ipv6;
    } remote;
    union {
        struct in_pktinfo ipv4;
        struct in6_pktinfo ipv6;
    } local;
};

_Static_assert(sizeof(struct ends) <= sizeof(struct return_address), "a return address holds both ends");

struct control {
    _Alignas(struct cmsghdr) uint8_t bytes[CMSG_SPACE(sizeof(struct in6_pktinfo))];
};

struct datagram_socket {
    int fd;
    struct event *readable;
    struct sessions *sessions;
    struct mmsghdr headers[BATCH];
    struct slot {
        struct ends ends;
        struct control control;
        struct iovec vector;
        uint8_t bytes[LARGEST_DATAGRAM + 1]; /* so that one which is too large shows */
    } slots[BATCH];
};

/* One that does not fit in the socket's buffer is lost, as it might be anywhere else on its way. */
static void send_datagram(void *context, const struct return_address *to, byte_span bytes)
{
    struct ends ends;
    memcpy(&ends, to, sizeof ends);
    bool ipv6 = ends.remote.any.sa_family == AF_INET6;
    size_t local_size = ipv6 ? sizeof ends.local.ipv6 : sizeof ends.local.ipv4;
    struct control control = {0};
    struct msghdr message = {
        .msg_name = &ends.remote,
        .msg_namelen = ipv6 ? sizeof ends.remote.ipv6 : sizeof ends.remote.ipv4,
        .msg_iov = &(struct iovec){bytes.data, bytes.len},
        .msg_iovlen = 1,
        .msg_control = &control,
        .msg_controllen = CMSG_SPACE(local_size),
    };
    struct cmsghdr *source = (struct cmsghdr *)(void *)control.bytes;
    source->cmsg_len = CMSG_LEN(local_size);
    source->cmsg_level = ipv6 ? IPPROTO_IPV6 : IPPROTO_IP;
    source->cmsg_type = ipv6 ? IPV6_PKTINFO : IP_PKTINFO;
    memcpy(CMSG_DATA(source), &ends.local, local_size);
    sendmsg(((struct datagram_socket *)context)->fd, &message, 0);
}

/* The interface is left to the routes, and to the scope of a link-local address. */
static struct return_address return_address_of(struct slot *slot, struct msghdr *message)
{
    const struct cmsghdr *destination = CMSG_FIRSTHDR(message);
    if (destination && destination->cmsg_level == IPPROTO_IPV6) {
        memcpy(&slot->ends.local.ipv6, CMSG_DATA(destination), sizeof slot->ends.local.ipv6);
        slot->ends.local.ipv6.ipi6_ifindex = 0;
    } else if (destination) {
        memcpy(&slot->ends.local.ipv4, CMSG_DATA(destination), sizeof slot->ends.local.ipv4);
        slot->ends.local.ipv4.ipi_ifindex = 0;
    }
    struct return_address address = {0};
    memcpy(&address, &slot->ends, sizeof slot->ends);
    return address;
}

static void prepare_slot(struct datagram_socket *udp, int index)
{
    struct slot *slot = &udp->slots[index];
    memset(&slot->ends, 0, sizeof slot->ends);
    slot->vector = (struct iovec){slot->bytes, sizeof slot->bytes};
    udp->headers[index].msg_hdr = (struct msghdr){
        .msg_name = &slot->ends.remote,
        .msg_namelen = sizeof slot->ends.remote,
        .msg_iov = &slot->vector,
        .msg_iovlen = 1,
        .msg_control = &slot->control,
        .msg_controllen = sizeof slot->control,
    };
}

void datagram_socket_drain(struct datagram_socket *udp)
{
    for (int batches = 0, count = BATCH; count == BATCH && batches < MOST_BATCHES; batches++) {
        count = recvmmsg(udp->fd, udp->headers, BATCH, 0, NULL);
        for (int i = 0; i < count; i++) {
            struct return_address from = return_address_of(&udp->slots[i], &udp->headers[i].msg_hdr);
            sessions_receive_datagram(udp->sessions, &from, span_of(udp->slots[i].bytes, udp->headers[i].msg_len));
            prepare_slot(udp, i);
        }
    }
}

static void on_readable(evutil_socket_t fd, short events, void *context)
{
    (void)fd;
    (void)events;
    datagram_socket_drain(context);
}

static bool configure(int fd, int family)
{
    setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &(int){DATAGRAM_SOCKET_BUFFER}, sizeof(int));
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){DATAGRAM_SOCKET_BUFFER}, sizeof(int));
    return family == AF_INET6 ? setsockopt(fd, IPPROTO_IPV6, IPV6_RECVPKTINFO, &(int){1}, sizeof(int)) == 0
                              : setsockopt(fd, IPPROTO_IP, IP_PKTINFO, &(int){1}, sizeof(int)) == 0;
}

static int bind_beside(int listener)
{
    struct sockaddr_storage storage = {0};
    struct sockaddr *address = (struct sockaddr *)&storage;
    socklen_t size = sizeof storage;
    getsockname(listener, address, &size);
    int fd = socket(storage.ss_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd >= 0 && configure(fd, storage.ss_family) && bind(fd, address, size) == 0)
        return fd;
    const char *reason = strerror(errno);
    log_message(LOG_WARNING, "cannot receive datagrams on %s: %s; best-effort messages will go by TCP",
                address_text(address, size).text, reason);
    if (fd >= 0)
        close(fd);
    return -1;
}

struct datagram_socket *datagram_socket_open(struct event_base *events, struct sessions *sessions, int listener)
{
    int fd = bind_beside(listener);
    if (fd < 0)
        return NULL;
    struct datagram_socket *udp = allocate_zeroed(1, sizeof *udp);
    udp->fd = fd;
    udp->sessions = sessions;
    for (int i = 0; i < BATCH; i++)
        prepare_slot(udp, i);
    udp->readable = allocated(event_new(events, fd, EV_READ | EV_PERSIST, on_readable, udp));
    event_add(udp->readable, NULL);
    sessions->courier = (struct courier){send_datagram, udp};
    return udp;
}

void datagram_socket_close(struct datagram_socket *udp)
{
    if (!udp)
        return;
    event_free(udp->readable);
    close(udp->fd);
    free(udp);
}
