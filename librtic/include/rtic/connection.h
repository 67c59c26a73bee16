/* Connecting, the tick loop, and when calls leave.
 *
 * A one-way call does not wait for rtid. It returns the faults that librtic can see by itself. If rtid refuses it, a
 * later rtic_tick() passes that to the call_refused callback or, without one, returns it.
 *
 * A one-way call is sent before it returns, unless it is made in a batch or a callback. Then it leaves once 64 KiB have
 * gathered, before any wait, or when the batch or tick ends. Sending blocks while rtid holds the federate back for a
 * slow receiver; callbacks that arrive meanwhile are queued.
 *
 * A connection that is cut is resumed within whatever call or tick notices it, with nothing lost or repeated. Until
 * then sending blocks. If that does not succeed within rtid's resume-timeout, the connection is lost.
 *
 * In threaded mode, a one-way call outside a batch goes to the down-call thread at once, even from a callback. It
 * blocks only while 64 KiB have yet to leave. */
#ifndef RTIC_CONNECTION_H
#define RTIC_CONNECTION_H

#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* A time-out that never comes. Time-outs are in seconds. */
#define RTIC_FOREVER 1e30

/* The library's version, such as "1.2.3"; a constant. */
RTIC_API const char *rtic_version(void);

/* Makes a connection that is not connected yet, for rtic_free(). Returns NULL when out of memory, which every function
 * accepts and reports as RTIC_E_OUT_OF_MEMORY. */
RTIC_API rtic_connection *rtic_new(void);

/* Sends what is left, ends the session and frees everything; it waits for rtid for 5 seconds at most. If the federate
 * is still joined, rtid applies its automatic resign directive. From a callback, this happens as the tick returns or,
 * in threaded mode, once all running callbacks have returned. */
RTIC_API void rtic_free(rtic_connection *connection);

/* Such as the type "HLAplainTextPassword", whose data is an HLAunicodeString. Only TLS hides them from the
 * network. */
typedef struct rtic_credentials {
    const char *type;
    rtic_bytes data;
} rtic_credentials;

typedef struct rtic_connect_options {
    double timeout;    /* for reaching rtid and its first answers, but not for resolving its name; 10 by default */
    bool no_datagrams; /* best-effort messages go by TCP like all others */
    /* Where to send datagrams, if a relay or a port forward is in between; in the form of rtic_connect()'s `address`,
     * which is the default. */
    const char *datagram_address;
    const rtic_credentials *credentials; /* none by default */
    /* In UTF-8, instead of `credentials`. With neither, that of the environment variable RTIC_PASSWORD is given. */
    const char *password;
    /* For TLS. A PEM file of the certificates to trust; by default those of the system, or of SSL_CERT_FILE. */
    const char *tls_authorities;
    const char *tls_server_name; /* that rtid's certificate must be for; by default the address's host */
} rtic_connect_options;

RTIC_API rtic_status rtic_connect_sized(rtic_connection *connection, const char *address,
                                        const rtic_connect_options *options, size_t options_size);

/* `address` is "HOST:PORT", "[IPV6]:PORT" or a host alone, for port 15164. NULL means "127.0.0.1:15164".
 * After "tls://", the port is 15165 by default, and rtid's certificate and name are verified.
 * May be called again after a failure, a disconnect or a lost connection. Not from a callback. */
static inline rtic_status rtic_connect(rtic_connection *connection, const char *address,
                                       const rtic_connect_options *options)
{
    return rtic_connect_sized(connection, address, options, sizeof *options);
}

/* The federate must have resigned. Ends the threaded mode. Not from a callback. */
RTIC_API rtic_status rtic_disconnect(rtic_connection *connection);

/* Runs the callbacks that have arrived. If there are none, it first sleeps until one comes, a signal is caught, a value
 * is due to settle or `timeout` has passed; all are RTIC_OK. With 0 or less it does not wait. Not from a callback.
 *
 * Without a call_refused callback, it stops at a refusal and returns that; the next tick carries on from there.
 *
 * In threaded mode it runs nothing, and is never needed. It sleeps until the pool has finished a callback since this
 * thread's previous tick, and returns refusals and a lost connection likewise. Signals do not wake it. */
RTIC_API rtic_status rtic_tick(rtic_connection *connection, double timeout);

/* How many callbacks have been dealt with so far, counting those for empty slots. */
RTIC_API uint64_t rtic_callback_count(const rtic_connection *connection);

/* For an event loop of your own: call rtic_tick(connection, 0) when this descriptor is readable. Do not read, write or
 * close it. It is -1 while not connected, and in threaded mode. Ask for it, and for rtic_pending(), before each wait:
 * it changes when a datagram path is added or the connection is cut. */
RTIC_API int rtic_fd(const rtic_connection *connection);

enum {
    RTIC_PENDING_CALLBACKS = 1, /* some are queued, which the descriptor does not show: tick without waiting */
    RTIC_PENDING_OUTPUT = 2,    /* some calls have not left: tick when the descriptor is writable, too */
};

/* A sum of RTIC_PENDING_ flags. */
RTIC_API unsigned rtic_pending(const rtic_connection *connection);

/* The seconds that an event loop of your own may sleep before it must tick, for a value that is due to settle (see
 * transportation.h). RTIC_FOREVER if there is none, and in threaded mode. Ask before each wait. */
RTIC_API double rtic_sleep_limit(const rtic_connection *connection);

/* How often the session has been resumed after a cut. */
RTIC_API uint64_t rtic_resume_count(const rtic_connection *connection);

typedef enum rtic_path {
    RTIC_PATH_TCP,         /* nothing best-effort has been used yet, or datagrams are turned off or blocked */
    RTIC_PATH_NEGOTIATING, /* TCP, for now */
    RTIC_PATH_DATAGRAMS,
} rtic_path;

/* How best-effort messages travel. Negotiation begins when the federate first registers, subscribes to or publishes
 * something best-effort, and goes on as it ticks or makes calls. */
RTIC_API rtic_path rtic_best_effort_path(const rtic_connection *connection);

/* One-way calls between these two share system calls, which is many times faster. Batches nest. */
RTIC_API rtic_status rtic_begin_batch(rtic_connection *connection);
RTIC_API rtic_status rtic_end_batch(rtic_connection *connection);

/* Sends what has gathered, even in a batch or a callback. */
RTIC_API rtic_status rtic_flush(rtic_connection *connection);

/* Waits until rtid has handled every earlier call. Any refusals are then queued for the next tick. In a federation
 * with priorities, other callbacks may still be waiting in rtid's lanes. */
RTIC_API rtic_status rtic_wait_until_handled(rtic_connection *connection);

/* Identifies the latest call that was sent or gathered, as rtic_refusal does; in threaded mode, by this thread.
 * Ids rise, with gaps. It is 0 before any, and after a send that was filtered at the sender or went in a datagram. */
RTIC_API uint64_t rtic_last_call_id(const rtic_connection *connection);

RTIC_END_DECLARATIONS

#endif
