#include "rtid/net/connection.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

#include "rtid/base/log.h"

enum { MOST_PIECES = 512 };

struct connection {
    struct connections *all;
    int socket;
    struct tls *tls; /* or NULL */
    struct address_text address;
    struct session *session;
    struct event *readable, *writable;
    bool reading, writing; /* whether each of those is watched */
    bool input_ended, output_failed;
    bool needs_check;
    struct buffer unserved; /* part of a frame, or the frames behind a pause */
    struct list in_open;
};

/* Leaves its session alone. */
static void free_connection(struct connection *connection)
{
    event_free(connection->readable);
    event_free(connection->writable);
    tls_free(connection->tls);
    close(connection->socket);
    buffer_free(&connection->unserved);
    list_remove(&connection->in_open);
    free(connection);
}

static void close_connection(struct connection *connection)
{
    struct session *session = connection->session;
    if (session->fault)
        log_message(LOG_WARNING, "closed the connection from %s: %s", connection->address.text, session->fault);
    else
        log_message(LOG_DEBUG, "the connection from %s has ended", connection->address.text);
    free_connection(connection);
    session->connection = NULL;
    if (session->ended)
        session_close(session);
}

static void watch(struct event *event, bool *watched, bool wanted)
{
    if (wanted && !*watched)
        event_add(event, NULL);
    else if (!wanted && *watched)
        event_del(event);
    *watched = wanted;
}

static void check_later(struct connection *connection)
{
    connection->needs_check = connection->all->need_check = true;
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

/* After a clean end, the federate may have closed only its own direction, and still be reading. */
static void end_input(struct connection *connection, bool cleanly)
{
    struct session *session = connection->session;
    connection->input_ended = true;
    connection->output_failed |= !cleanly;
    if (session_suspend(session))
        return;
    if (connection->tls && tls_fault(connection->tls))
        session_fail(session, "TLS failed: %s", tls_fault(connection->tls));
    else
        session_end(session, NULL);
}

static void receive(struct connection *connection)
{
    connection->all->sessions.was_active = true;
    uint8_t *input = connection->all->input + CARRY_ROOM;
    ssize_t size = connection->tls ? tls_receive(connection->tls, input, READ_SIZE)
                                   : recv(connection->socket, input, READ_SIZE, 0);
    if (size == 0 || (size < 0 && !would_block()))
        end_input(connection, size == 0);
    else if (size < 0 && connection->tls && tls_awaits_output(connection->tls))
        watch(connection->writable, &connection->writing, true);
    if (size <= 0)
        return;
    /* Datagrams that were sent before these frames would be stale after them. */
    if (connection->session->path)
        datagram_socket_drain(connection->all->udp);
    serve_input(connection, span_of(input, (size_t)size));
    /* The stock C++ client writes a frame in pieces, and would wait 40 ms for each delayed acknowledgement. */
    if (!connection->session->peer.has_extensions)
        setsockopt(connection->socket, IPPROTO_TCP, TCP_QUICKACK, &(int){1}, sizeof(int));
}

static void on_readable(evutil_socket_t socket, short events, void *context)
{
    (void)socket;
    (void)events;
    receive(context);
}

static ssize_t send_through_tls(struct tls *tls, const struct iovec *pieces, size_t count)
{
    ssize_t total = 0;
    for (size_t i = 0; i < count; i++) {
        ssize_t size = tls_send(tls, pieces[i].iov_base, pieces[i].iov_len);
        if (size < 0)
            return total > 0 ? total : size;
        total += size;
        if ((size_t)size < pieces[i].iov_len)
            break;
    }
    return total;
}

static ssize_t send_front(const struct connection *connection, const struct rope *rope)
{
    struct iovec pieces[MOST_PIECES];
    struct msghdr message = {.msg_iov = pieces, .msg_iovlen = rope_gather(rope, pieces, MOST_PIECES)};
    if (connection->tls)
        return send_through_tls(connection->tls, pieces, message.msg_iovlen);
    /* The simpler call spares the kernel the copying of two structs. */
    return message.msg_iovlen == 1 ? send(connection->socket, pieces->iov_base, pieces->iov_len, MSG_NOSIGNAL)
                                   : sendmsg(connection->socket, &message, MSG_NOSIGNAL);
}

/* After a failure, the federate's last calls may still be unread, so it is reading that finds the end. */
static void write_outbox(struct connection *connection)
{
    struct session *session = connection->session;
    if (rope_size(&session->outbox) == 0 || connection->output_failed)
        return;
    check_later(connection);
    ssize_t size = send_front(connection, &session->outbox);
    if (size >= 0 || would_block())
        session_written(session, size > 0 ? (size_t)size : 0);
    else if (session_suspend(session))
        connection->output_failed = true;
    else
        session_written(session, rope_size(&session->outbox));
}

void connection_write_early(struct session *session)
{
    struct connection *connection = session->connection;
    if (connection && !connection->writing)
        write_outbox(connection);
}

static void take_over_session(struct connection *connection)
{
    struct session *resumed = session_resume(connection->session);
    if (!resumed)
        return;
    if (resumed->connection)
        free_connection(resumed->connection);
    session_close(connection->session);
    connection->session = resumed;
    resumed->connection = connection;
}

static void attend(struct connection *connection, bool may_write)
{
    if (connection->session->request.is_pending)
        take_over_session(connection);
    struct session *session = connection->session;
    session_send_datagrams(session);
    if (may_write)
        write_outbox(connection);
    bool has_output = rope_size(&session->outbox) > 0 && !connection->output_failed;
    if (session->fault || ((session->ended || connection->input_ended) && !has_output)) {
        close_connection(connection);
        return;
    }
    watch(connection->writable, &connection->writing, has_output);
    watch(connection->readable, &connection->reading, session_can_receive(session) && !connection->input_ended);
    if (!connection->reading) /* so a reset would go unnoticed */
        check_later(connection);
    if (buffer_size(&connection->unserved) > 0 && !connection->input_ended)
        serve_unserved(connection);
}

static void on_writable(evutil_socket_t socket, short events, void *context)
{
    (void)socket;
    (void)events;
    struct connection *connection = context;
    if (connection->tls && tls_awaits_output(connection->tls)) {
        watch(connection->writable, &connection->writing, false);
        receive(connection);
    } else {
        attend(connection, true);
    }
}

void connection_open(struct connections *all, int socket, struct address_text address, struct tls *tls)
{
    struct connection *connection = allocate(sizeof *connection);
    *connection = (struct connection){
        .all = all,
        .socket = socket,
        .tls = tls,
        .address = address,
        .session = session_open(&all->sessions, connection, address_host(address).text),
        .readable = allocated(event_new(all->events, socket, EV_READ | EV_PERSIST, on_readable, connection)),
        .writable = allocated(event_new(all->events, socket, EV_WRITE | EV_PERSIST, on_writable, connection)),
    };
    connection->session->is_encrypted = tls;
    connection->session->allows_datagrams = all->udp && !tls; /* they are plain text */
    list_append(&all->open, &connection->in_open);
    socket_configure(socket);
    watch(connection->readable, &connection->reading, true);
    log_message(LOG_DEBUG, "a connection from %s", address.text);
}

void connections_flush(struct connections *all)
{
    for (struct session *session; (session = sessions_take_changed(&all->sessions));) {
        struct connection *connection = session->connection;
        if (connection)
            attend(connection, !connection->writing);
        else if (session->ended)
            session_close(session);
        else
            session_send_datagrams(session);
    }
}

static void check(struct connection *connection)
{
    enum socket_delivery delivery = socket_delivery(connection->socket);
    if (delivery == SOCKET_UNANSWERED) {
        end_input(connection, false);
    } else if (!connection->reading && poll(&(struct pollfd){.fd = connection->socket}, 1, 0) > 0) {
        if (!session_suspend(connection->session)) /* meanwhile, its last calls may yet be read */
            end_input(connection, false);
    } else if (delivery == SOCKET_DELIVERING || !connection->reading) {
        check_later(connection);
    }
}

void connections_check(struct connections *all)
{
    all->need_check = false;
    list_for_each (connection, &all->open, struct connection, in_open) {
        bool needs_check = connection->needs_check;
        connection->needs_check = false;
        if (needs_check)
            check(connection);
    }
}

/* All are told before any is resigned, so that none takes the end of another for the federation's progress. */
void connections_close(struct connections *all)
{
    all->sessions.executive.is_stopping = true;
    list_for_each (connection, &all->open, struct connection, in_open) {
        session_tell_of_loss(connection->session, "rtid is stopping");
        write_outbox(connection);
    }
    list_for_each (connection, &all->open, struct connection, in_open) {
        struct session *session = connection->session;
        session->connection = NULL;
        free_connection(connection);
        session_close(session);
    }
    sessions_close_suspended(&all->sessions);
}
