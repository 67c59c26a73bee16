#include "rtid/net/connection.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <unistd.h>

#include "rtid/base/log.h"

enum { MOST_PIECES = 512 };

struct connection {
    struct connections *all;
    int socket;
    struct address_text address, host;
    struct session *session;
    struct event *readable, *writable;
    bool reading, writing;  /* whether each of those is watched */
    struct buffer unserved; /* part of a frame, or the frames behind a pause */
    struct list in_open;
};

static void turn_on(int socket, int option)
{
    setsockopt(socket, IPPROTO_TCP, option, &(int){1}, sizeof(int));
}

static void close_connection(struct connection *connection)
{
    const char *fault = connection->session->fault;
    if (fault)
        log_message(LOG_WARNING, "closed the connection from %s: %s", connection->address.text, fault);
    else
        log_message(LOG_DEBUG, "the connection from %s has ended", connection->address.text);
    session_close(connection->session);
    event_free(connection->readable);
    event_free(connection->writable);
    close(connection->socket);
    buffer_free(&connection->unserved);
    list_remove(&connection->in_open);
    free(connection);
}

static void watch(struct event *event, bool *watched, bool wanted)
{
    if (wanted && !*watched)
        event_add(event, NULL);
    else if (!wanted && *watched)
        event_del(event);
    *watched = wanted;
}

static bool would_block(void)
{
    return errno == EAGAIN || errno == EINTR;
}

static void serve_unserved(struct connection *connection)
{
    struct buffer *unserved = &connection->unserved;
    buffer_consume(unserved,
                   session_receive(connection->session, span_of(buffer_front(unserved), buffer_size(unserved))));
}

static void keep_unserved(struct connection *connection, byte_span input)
{
    if (input.len > 0)
        span_copy(buffer_extend(&connection->unserved, input.len), input);
}

/* `input` has CARRY_ROOM before it. Joining the two halves of a frame moves whichever is likely to be smaller. */
static void serve_input(struct connection *connection, byte_span input)
{
    struct buffer *unserved = &connection->unserved;
    size_t carried = buffer_size(unserved);
    if (carried > CARRY_ROOM) {
        keep_unserved(connection, input);
        serve_unserved(connection);
        return;
    }
    if (unserved->data) {
        input = span_of(input.data - carried, input.len + carried);
        span_copy(input.data, span_of(buffer_front(unserved), carried));
        buffer_consume(unserved, carried);
    }
    keep_unserved(connection, span_after(input, session_receive(connection->session, input)));
}

static void on_readable(evutil_socket_t socket, short events, void *context)
{
    (void)events;
    struct connection *connection = context;
    uint8_t *input = connection->all->input + CARRY_ROOM;
    ssize_t size = recv(socket, input, READ_SIZE, 0);
    if (size == 0) /* It may have closed only its own direction, and still be reading. */
        session_end(connection->session, NULL);
    else if (size < 0 && !would_block())
        close_connection(connection);
    if (size <= 0)
        return;
    /* Datagrams that were sent before these frames would be stale after them. */
    if (connection->session->path)
        datagram_socket_drain(connection->all->udp);
    serve_input(connection, span_of(input, (size_t)size));
    /* The stock C++ client writes a frame in pieces, and would wait 40 ms for each delayed acknowledgement. */
    if (!connection->session->peer.has_extensions)
        turn_on(socket, TCP_QUICKACK);
}

static ssize_t send_front(int socket, const struct rope *rope)
{
    struct iovec pieces[MOST_PIECES];
    struct msghdr message = {.msg_iov = pieces, .msg_iovlen = rope_gather(rope, pieces, MOST_PIECES)};
    /* The simpler call spares the kernel the copying of two structs. */
    return message.msg_iovlen == 1 ? send(socket, pieces->iov_base, pieces->iov_len, MSG_NOSIGNAL)
                                   : sendmsg(socket, &message, MSG_NOSIGNAL);
}

static void write_outbox(struct connection *connection)
{
    const struct rope *outbox = &connection->session->outbox;
    if (rope_size(outbox) == 0)
        return;
    ssize_t size = send_front(connection->socket, outbox);
    if (size >= 0 || would_block())
        session_written(connection->session, size > 0 ? (size_t)size : 0);
    else /* The federate is gone. Its last calls may be unread, so reading finds the end. */
        session_written(connection->session, rope_size(outbox));
}

void connection_write_early(struct session *session)
{
    struct connection *connection = session->connection;
    if (!connection->writing)
        write_outbox(connection);
}

static void attend(struct connection *connection, bool may_write)
{
    struct session *session = connection->session;
    session_send_datagrams(session);
    if (may_write)
        write_outbox(connection);
    if (session->ended && (session->fault || rope_size(&session->outbox) == 0)) {
        close_connection(connection);
        return;
    }
    watch(connection->writable, &connection->writing, rope_size(&session->outbox) > 0);
    watch(connection->readable, &connection->reading, session_can_receive(session));
    if (buffer_size(&connection->unserved) > 0)
        serve_unserved(connection);
}

static void on_writable(evutil_socket_t socket, short events, void *context)
{
    (void)socket;
    (void)events;
    attend(context, true);
}

void connection_open(struct connections *all, int socket, struct address_text address)
{
    struct connection *connection = allocate(sizeof *connection);
    *connection = (struct connection){
        .all = all,
        .socket = socket,
        .address = address,
        .session = session_open(&all->sessions, connection),
        .readable = allocated(event_new(all->events, socket, EV_READ | EV_PERSIST, on_readable, connection)),
        .writable = allocated(event_new(all->events, socket, EV_WRITE | EV_PERSIST, on_writable, connection)),
    };
    connection->host = address_host(address);
    connection->session->peer.host = connection->host.text;
    /* Datagrams are plain text, so this is for a plain connection only. */
    connection->session->allows_datagrams = all->udp;
    list_append(&all->open, &connection->in_open);
    turn_on(socket, TCP_NODELAY);
    watch(connection->readable, &connection->reading, true);
    log_message(LOG_DEBUG, "a connection from %s", address.text);
}

void connections_flush(struct connections *all)
{
    for (struct session *session; (session = sessions_take_changed(&all->sessions));) {
        struct connection *connection = session->connection;
        attend(connection, !connection->writing);
    }
}

void connections_close(struct connections *all)
{
    list_for_each (connection, &all->open, struct connection, in_open)
        close_connection(connection);
}
