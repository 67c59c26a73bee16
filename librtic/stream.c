#include "librtic/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "librtic/deadline.h"
#include "proto/frame.h"

#define TLS_PREFIX "tls://"

struct text stream_fault(const struct stream *stream, int error)
{
    struct text fault;
    if (error == 0)
        text_set(&fault, "rtid closed the connection");
    else if (stream->tls && tls_fault(stream->tls))
        text_set(&fault, "TLS failed: %s", tls_fault(stream->tls));
    else
        text_set(&fault, "the connection to rtid broke: %s", ERROR_TEXT(error));
    return fault;
}

static rtic_status prepare_tls(struct destination *destination, const char *host, const rtic_connect_options *options,
                               struct text *problem)
{
    if (options->tls_server_name && *options->tls_server_name == '\0') {
        text_set(problem, "tls_server_name is empty");
        return RTIC_E_INVALID_ARGUMENT;
    }
    struct tls_problem reason;
    destination->tls = tls_context_for_client(options->tls_authorities, &reason);
    if (!destination->tls) {
        text_set(problem, "%s", reason.text);
        return RTIC_E_CONNECTION_FAILED;
    }
    destination->server_name = strdup(options->tls_server_name ? options->tls_server_name : host);
    text_set(problem, "no room for TLS");
    return destination->server_name ? RTIC_OK : RTIC_E_OUT_OF_MEMORY;
}

static bool add_tls(struct stream *stream, const struct destination *destination)
{
    if (!destination->tls)
        return true;
    stream->tls = tls_open(destination->tls, stream->fd, destination->server_name);
    errno = ENOMEM;
    return stream->tls;
}

/* Returns 0 at the end of the stream, -1 with errno set, or 1. */
static ssize_t shake_hands(const struct stream *stream, double deadline)
{
    ssize_t outcome;
    while ((outcome = tls_shake_hands(stream->tls)) < 0 && errno == EAGAIN) {
        struct pollfd watched = {.fd = stream->fd, .events = tls_awaits_output(stream->tls) ? POLLOUT : POLLIN};
        if (poll_until(&watched, deadline) == 0) {
            errno = ETIMEDOUT;
            break;
        }
    }
    return outcome;
}

static rtic_status secure(struct stream *stream, const struct destination *destination, const char *address,
                          double deadline, struct text *problem)
{
    ssize_t outcome = add_tls(stream, destination) ? shake_hands(stream, deadline) : -1;
    if (outcome == 1)
        return RTIC_OK;
    int error = outcome < 0 ? errno : 0;
    text_set(problem, "no TLS session with %s as \"%s\": %s%s", address, destination->server_name,
             stream_fault(stream, error).chars, error == EPROTO ? "" : "; that may not be rtid's port for TLS");
    stream_close(stream);
    return RTIC_E_CONNECTION_FAILED;
}

rtic_status stream_open(struct stream *stream, struct destination *destination, const char *address,
                        const rtic_connect_options *options, double deadline, struct text *problem)
{
    *stream = (struct stream){.fd = -1};
    *destination = (struct destination){0};
    bool wants_tls = strncasecmp(address, TLS_PREFIX, strlen(TLS_PREFIX)) == 0;
    if (!wants_tls && (options->tls_authorities || options->tls_server_name)) {
        text_set(problem, "the options are for TLS, but the address \"%s\" does not begin with " TLS_PREFIX, address);
        return RTIC_E_INVALID_ARGUMENT;
    }
    struct endpoint endpoint;
    rtic_status status = wants_tls ? endpoint_read(address + strlen(TLS_PREFIX), DEFAULT_TLS_PORT, &endpoint, problem)
                                   : endpoint_read(address, DEFAULT_PORT, &endpoint, problem);
    if (status == RTIC_OK && wants_tls)
        status = prepare_tls(destination, endpoint.host, options, problem);
    if (status == RTIC_OK)
        status = dial(&endpoint, deadline, &stream->fd, &destination->address, problem);
    if (status == RTIC_OK && wants_tls)
        status = secure(stream, destination, address, deadline, problem);
    if (status != RTIC_OK)
        destination_free(destination);
    return status;
}

bool stream_begin(struct stream *stream, const struct destination *destination)
{
    *stream = (struct stream){.fd = dial_without_waiting(&destination->address)};
    return stream->fd >= 0 && add_tls(stream, destination);
}

static void copy_option(int from, int to, int level, int name)
{
    int value;
    if (getsockopt(from, level, name, &value, &(socklen_t){sizeof value}) == 0)
        setsockopt(to, level, name, &value, sizeof value);
}

bool stream_replace(struct stream *old, struct stream *fresh)
{
    copy_option(old->fd, fresh->fd, IPPROTO_IP, IP_TOS);
    copy_option(old->fd, fresh->fd, IPPROTO_IPV6, IPV6_TCLASS);
    if (!dial_finish(fresh->fd) || dup3(fresh->fd, old->fd, O_CLOEXEC) < 0)
        return false;
    struct tls *former = old->tls;
    old->tls = fresh->tls;
    fresh->tls = former;
    if (old->tls)
        tls_move(old->tls, old->fd);
    stream_close(fresh);
    return true;
}

void stream_close(struct stream *stream)
{
    tls_free(stream->tls);
    if (stream->fd >= 0)
        close(stream->fd);
    *stream = (struct stream){.fd = -1};
}

void destination_free(struct destination *destination)
{
    tls_context_free(destination->tls);
    free(destination->server_name);
    *destination = (struct destination){0};
}
