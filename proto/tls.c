#include "proto/tls.h"

#include <arpa/inet.h>
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

struct tls {
    SSL *ssl;
    int fd;
    ssize_t end; /* what every call returns once `has_ended` */
    int error;   /* and its errno */
    bool has_ended;
    const char *fault;
};

/* ---- The socket. OpenSSL's own way to write raises SIGPIPE. ---- */

static int outcome_of(BIO *bio, ssize_t size, int direction)
{
    struct tls *tls = BIO_get_data(bio);
    BIO_clear_retry_flags(bio);
    if (size < 0 && (errno == EAGAIN || errno == EINTR))
        BIO_set_flags(bio, direction | BIO_FLAGS_SHOULD_RETRY);
    else if (size < 0)
        tls->error = errno;
    return (int)size;
}

static int read_socket(BIO *bio, char *data, int room)
{
    const struct tls *tls = BIO_get_data(bio);
    return outcome_of(bio, recv(tls->fd, data, (size_t)room, MSG_DONTWAIT), BIO_FLAGS_READ);
}

/* A failed write would make OpenSSL refuse to read, and the peer's last words may be unread. */
static int write_socket(BIO *bio, const char *data, int size)
{
    const struct tls *tls = BIO_get_data(bio);
    int written = outcome_of(bio, send(tls->fd, data, (size_t)size, MSG_DONTWAIT | MSG_NOSIGNAL), BIO_FLAGS_WRITE);
    if (written < 0)
        BIO_set_retry_write(bio);
    return written;
}

static long control_socket(BIO *bio, int command, long number, void *pointer)
{
    (void)bio;
    (void)number;
    (void)pointer;
    return command == BIO_CTRL_FLUSH;
}

static BIO_METHOD *socket_method;

static void make_socket_method(void)
{
    socket_method = BIO_meth_new(BIO_TYPE_SOURCE_SINK, "socket without waiting");
    if (!socket_method)
        return;
    BIO_meth_set_read(socket_method, read_socket);
    BIO_meth_set_write(socket_method, write_socket);
    BIO_meth_set_ctrl(socket_method, control_socket);
}

/* ---- Contexts ---- */

static const char *take_reason(void)
{
    unsigned long error = ERR_peek_error();
    const char *reason =
        ERR_SYSTEM_ERROR(error) ? strerrordesc_np(ERR_GET_REASON(error)) : ERR_reason_error_string(error);
    ERR_clear_error();
    return reason ? reason : "OpenSSL gives no reason";
}

static struct tls_context *refuse(SSL_CTX *context, struct tls_problem *problem, const char *what, const char *file,
                                  const char *advice)
{
    snprintf(problem->text, sizeof problem->text, "cannot use %s%s: %s%s", what, file, take_reason(), advice);
    SSL_CTX_free(context);
    return NULL;
}

static SSL_CTX *create_context(const SSL_METHOD *method)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_socket_method);
    ERR_clear_error();
    SSL_CTX *context = socket_method ? SSL_CTX_new(method) : NULL;
    if (!context)
        return NULL;
    SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
    SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_TICKET);
    SSL_CTX_set_num_tickets(context, 0);
    SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
    SSL_CTX_set_mode(context,
                     SSL_MODE_ENABLE_PARTIAL_WRITE | SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER | SSL_MODE_RELEASE_BUFFERS);
    return context;
}

struct tls_context *tls_context_for_server(const char *certificate_file, const char *key_file,
                                           struct tls_problem *problem)
{
    SSL_CTX *context = create_context(TLS_server_method());
    if (!context)
        return refuse(context, problem, "OpenSSL", "", "");
    SSL_CTX_set_default_passwd_cb_userdata(context, ""); /* or else it would ask at the terminal */
    if (SSL_CTX_use_certificate_chain_file(context, certificate_file) != 1)
        return refuse(context, problem, "the certificate in ", certificate_file, " (it must be in PEM form)");
    if (SSL_CTX_use_PrivateKey_file(context, key_file, SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(context) != 1)
        return refuse(context, problem, "the key in ", key_file,
                      " (it must be the certificate's, in PEM form, without a passphrase)");
    return (struct tls_context *)context;
}

struct tls_context *tls_context_for_client(const char *authorities_file, struct tls_problem *problem)
{
    SSL_CTX *context = create_context(TLS_client_method());
    if (!context || (!authorities_file && SSL_CTX_set_default_verify_paths(context) != 1))
        return refuse(context, problem, "OpenSSL", "", "");
    if (authorities_file && SSL_CTX_load_verify_file(context, authorities_file) != 1)
        return refuse(context, problem, "the certificates in ", authorities_file, " (they must be in PEM form)");
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
    return (struct tls_context *)context;
}

void tls_context_free(struct tls_context *context)
{
    SSL_CTX_free((SSL_CTX *)context);
}

/* ---- Connections ---- */

static bool expect_server(SSL *ssl, const char *name)
{
    SSL_set_connect_state(ssl);
    struct in6_addr address;
    if (inet_pton(AF_INET, name, &address) == 1 || inet_pton(AF_INET6, name, &address) == 1)
        return X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(ssl), name) == 1;
    SSL_set_hostflags(ssl, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
    /* An empty name would turn the check off. */
    return *name && SSL_set1_host(ssl, name) == 1 && SSL_set_tlsext_host_name(ssl, name) == 1;
}

struct tls *tls_open(struct tls_context *context, int fd, const char *server_name)
{
    struct tls *tls = calloc(1, sizeof *tls);
    if (!tls)
        return NULL;
    *tls = (struct tls){.ssl = SSL_new((SSL_CTX *)context), .fd = fd};
    BIO *bio = tls->ssl ? BIO_new(socket_method) : NULL;
    if (bio) {
        BIO_set_data(bio, tls);
        BIO_set_init(bio, 1);
        SSL_set_bio(tls->ssl, bio, bio);
        SSL_set_accept_state(tls->ssl);
    }
    if (bio && (!server_name || expect_server(tls->ssl, server_name)))
        return tls;
    tls_free(tls);
    return NULL;
}

void tls_move(struct tls *tls, int fd)
{
    tls->fd = fd;
}

/* The protocol has an end of its own, so a close_notify would add nothing. */
void tls_free(struct tls *tls)
{
    if (tls)
        SSL_free(tls->ssl);
    free(tls);
}

static void note_end(struct tls *tls, int kind)
{
    tls->has_ended = true;
    tls->end = kind == SSL_ERROR_SSL || tls->error != 0 ? -1 : 0;
    if (kind != SSL_ERROR_SSL)
        return;
    long verdict = SSL_get_verify_result(tls->ssl);
    tls->fault = verdict == X509_V_OK ? take_reason() : X509_verify_cert_error_string(verdict);
    tls->error = EPROTO;
}

/* `done` bytes have passed before the call of OpenSSL that has failed with `result`. */
static ssize_t stop_short(struct tls *tls, int result, size_t done)
{
    int kind = tls->has_ended ? SSL_ERROR_NONE : SSL_get_error(tls->ssl, result);
    bool waits = kind == SSL_ERROR_WANT_READ || (kind == SSL_ERROR_WANT_WRITE && tls->error == 0);
    if (!waits && !tls->has_ended && kind != SSL_ERROR_WANT_WRITE)
        note_end(tls, kind);
    ERR_clear_error();
    if (done > 0) {
        if (tls->has_ended) /* so that poll() brings the caller back for the news */
            shutdown(tls->fd, SHUT_RD);
        return (ssize_t)done;
    }
    errno = waits ? EAGAIN : tls->error;
    return tls->has_ended ? tls->end : -1;
}

/* Without read-ahead, OpenSSL takes one record at a time from the socket, and there is room for all of each. */
ssize_t tls_receive(struct tls *tls, void *data, size_t room)
{
    ERR_clear_error();
    size_t done = 0;
    for (size_t size; room - done >= TLS_RECORD_SIZE; done += size)
        if (tls->has_ended || SSL_read_ex(tls->ssl, (char *)data + done, room - done, &size) != 1)
            return stop_short(tls, 0, done);
    return (ssize_t)done;
}

ssize_t tls_send(struct tls *tls, const void *data, size_t size)
{
    ERR_clear_error();
    size_t done = 0;
    for (size_t part; done < size; done += part) {
        if (!tls->has_ended && SSL_write_ex(tls->ssl, (const char *)data + done, size - done, &part) == 1)
            continue;
        ssize_t outcome = stop_short(tls, 0, done);
        if (outcome == 0)
            errno = EPIPE;
        return outcome == 0 ? -1 : outcome;
    }
    return (ssize_t)done;
}

ssize_t tls_shake_hands(struct tls *tls)
{
    ERR_clear_error();
    int result = tls->has_ended ? 0 : SSL_do_handshake(tls->ssl);
    return result == 1 ? 1 : stop_short(tls, result, 0);
}

bool tls_awaits_output(const struct tls *tls)
{
    return SSL_in_init(tls->ssl) && SSL_want_write(tls->ssl) && tls->error == 0;
}

const char *tls_fault(const struct tls *tls)
{
    return tls->fault;
}
