/* A connection's bytes, plain or through TLS. */
#ifndef LIBRTIC_STREAM_H
#define LIBRTIC_STREAM_H

#include <rtic/connection.h>

#include "librtic/dial.h"
#include "proto/tls.h"

/* Where rtid is, and how to know it. Starts zeroed. */
struct destination {
    struct socket_address address; /* the one that has answered */
    struct tls_context *tls;       /* NULL for a plain connection */
    char *server_name;
};

struct stream {
    int fd;
    struct tls *tls; /* or NULL */
};

/* Connects, and verifies rtid if the address asks for TLS. A failure is explained in `problem`, and leaves nothing to
 * close or free. */
rtic_status stream_open(struct stream *stream, struct destination *destination, const char *address,
                        const rtic_connect_options *options, double deadline, struct text *problem);
/* Begins to connect once more, without waiting. Sets errno on failure. */
bool stream_begin(struct stream *stream, const struct destination *destination);
/* Takes the place of `old`, with its descriptor's number and its packets' marks. Sets errno on failure. */
bool stream_replace(struct stream *old, struct stream *fresh);
void stream_close(struct stream *stream);
void destination_free(struct destination *destination);

/* As recv(), with room for a TLS record at least. Only a plain stream waits, and only without MSG_DONTWAIT. */
static inline ssize_t stream_receive(const struct stream *stream, void *data, size_t room, int flags)
{
    return stream->tls ? tls_receive(stream->tls, data, room) : recv(stream->fd, data, room, flags);
}

/* As send(), but it never waits or raises a signal. */
static inline ssize_t stream_send(const struct stream *stream, const void *data, size_t size)
{
    return stream->tls ? tls_send(stream->tls, data, size) : send(stream->fd, data, size, MSG_DONTWAIT | MSG_NOSIGNAL);
}

/* Why one of those has failed with this errno, or with 0 at the end of the stream. */
struct text stream_fault(const struct stream *stream, int error);

#endif
