/* TLS on a socket, for both ends. Nothing here waits or raises SIGPIPE, and no data stays hidden from poll(). */
#ifndef PROTO_TLS_H
#define PROTO_TLS_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

enum { TLS_RECORD_SIZE = 16 << 10, TLS_PROBLEM_SIZE = 512 };

struct tls_problem {
    char text[TLS_PROBLEM_SIZE];
};

/* One end's certificates. Its connections may outlast it. */
struct tls_context;

/* The files are PEM, and may be the same one. These two return NULL on failure. */
struct tls_context *tls_context_for_server(const char *certificate_file, const char *key_file,
                                           struct tls_problem *problem);
/* With a NULL `authorities_file`, it trusts those that the system does. */
struct tls_context *tls_context_for_client(const char *authorities_file, struct tls_problem *problem);
void tls_context_free(struct tls_context *context);

struct tls;

/* A client gives the name or address that the server's certificate must be for, and a server NULL. Returns NULL when
 * out of memory. */
struct tls *tls_open(struct tls_context *context, int fd, const char *server_name);
/* The socket has another descriptor now. */
void tls_move(struct tls *tls, int fd);
/* Leaves the socket open. */
void tls_free(struct tls *tls);

/* As recv() and send() without waiting: a failure sets errno, to EPROTO if tls_fault() explains it.
 *
 * Both go on with the handshake. `room` is at least TLS_RECORD_SIZE. What was not sent must be offered again. */
ssize_t tls_receive(struct tls *tls, void *data, size_t room);
ssize_t tls_send(struct tls *tls, const void *data, size_t size);
/* The handshake alone. Returns 1 once it is done, and otherwise what tls_receive() would. */
ssize_t tls_shake_hands(struct tls *tls);

/* After EAGAIN: it waits for the socket to be writable, not readable. */
bool tls_awaits_output(const struct tls *tls);
const char *tls_fault(const struct tls *tls);

#endif
