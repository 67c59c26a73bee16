#include "librtic/connection.h"

#include <stdlib.h>

#include "librtic/call.h"
#include "librtic/groups/groups.h"
#include "librtic/path.h"
#include "librtic/poller.h"
#include "librtic/settling.h"
#include "librtic/threads/threads.h"

#define DEFAULT_ADDRESS "127.0.0.1:15164"
#define PASSWORD_VARIABLE "RTIC_PASSWORD"

enum { DEFAULT_CONNECT_SECONDS = 10, GOODBYE_SECONDS = 5 };

rtic_status require_session(rtic_connection *connection, const char *service)
{
    if (!connection)
        return RTIC_E_OUT_OF_MEMORY;
    if (connection->session.state == SESSION_LOST)
        return fail(connection, service, RTIC_E_CONNECTION_LOST, connection->session.loss.chars);
    if (connection->session.state == SESSION_CLOSED)
        return fail(connection, service, RTIC_E_NOT_CONNECTED, "call rtic_connect() first");
    return RTIC_OK;
}

rtic_status require_outside_callback(rtic_connection *connection, const char *service)
{
    if (!connection)
        return RTIC_E_OUT_OF_MEMORY;
    if (in_callback(connection))
        return fail(connection, service, RTIC_E_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK,
                    connection->threads ? "leave it to a thread of your own" : "wait until rtic_tick() returns");
    return RTIC_OK;
}

rtic_status give_report(rtic_connection *connection, const char *service, byte_span known, void *report,
                        size_t report_size)
{
    if (!report)
        return fail(connection, service, RTIC_E_INVALID_ARGUMENT, "report must not be NULL");
    memset(report, 0, report_size);
    memcpy(report, known.data, known.len < report_size ? known.len : report_size);
    return RTIC_OK;
}

const char *rtic_version(void)
{
    return PROJECT_VERSION;
}

rtic_connection *rtic_new(void)
{
    return calloc(1, sizeof(rtic_connection));
}

void rtic_free(rtic_connection *connection)
{
    if (!connection)
        return;
    if (in_callback(connection)) {
        LOCKED(connection);
        connection->free_after_callback = true;
        return;
    }
    double deadline = deadline_after(GOODBYE_SECONDS);
    threads_stop(connection, deadline);
    session_close(&connection->session, deadline);
    session_free(&connection->session);
    settling_free(connection);
    caller_free(&connection->own);
    buffer_free(&connection->deadline_tallies);
    groups_free(connection->groups);
    free(connection);
}

static rtic_status ask_for_extensions(rtic_connection *connection, const rtic_credentials *given, double deadline)
{
    struct call call = call_begin(connection, given ? CALL_CONNECT_WITH_CONFIGURATION_AND_CREDENTIALS
                                                    : CALL_CONNECT_WITH_CONFIGURATION);
    call.deadline = deadline;
    Hla__Configuration configuration = HLA__CONFIGURATION__INIT;
    configuration.additional_settings = connection->session.wants_datagrams ? EXTENSIONS_SETTING " " RECEIPTS_SETTING
                                                                                                 " " DATAGRAMS_SETTING
                                                                            : EXTENSIONS_SETTING " " RECEIPTS_SETTING;
    Hla__Connect arguments = HLA__CONNECT__INIT;
    arguments.configuration = &configuration;
    Hla__Credentials credentials = HLA__CREDENTIALS__INIT;
    if (given && call_require_array(&call, given->data.data, given->data.size, "the credentials' data")) {
        credentials.type = call_string(&call, given->type, "the credentials' type");
        credentials.data = span_of(given->data.data, given->data.size);
        arguments.credentials = &credentials;
    }
    const Hla__Connected *connected = call_result(&call, &arguments.base);
    if (connected && (!connected->result || connected->result->settings != HLA__SETTINGS_RESULT__SETTINGS_APPLIED))
        call_fail(&call, RTIC_E_CONNECTION_FAILED, "the peer is an RTI without rtid's extensions, which librtic needs");
    else if (connected)
        session_allow_resumes(&connection->session, connected->result->resume_timeout);
    return call.status;
}

static rtic_status ask_with_password(rtic_connection *connection, const char *password, double deadline)
{
    size_t room = sizeof(uint32_t) + sizeof(uint16_t) * strlen(password);
    void *encoded = malloc(room);
    if (!encoded)
        return fail(connection, "connect", RTIC_E_OUT_OF_MEMORY, "");
    rtic_writer writer = rtic_writer_into(encoded, room);
    rtic_write_unicode_string(&writer, password);
    rtic_status status =
        writer.status == RTIC_OK
            ? ask_for_extensions(connection, &(rtic_credentials){PASSWORD_TYPE, rtic_written(&writer)}, deadline)
            : fail(connection, "connect", RTIC_E_INVALID_ARGUMENT, "the password is not valid UTF-8");
    explicit_bzero(encoded, room);
    free(encoded);
    return status;
}

static rtic_status ask_with_credentials(rtic_connection *connection, const rtic_connect_options *options,
                                        double deadline)
{
    const char *password =
        options->password || options->credentials ? options->password : secure_getenv(PASSWORD_VARIABLE);
    return password && *password ? ask_with_password(connection, password, deadline)
                                 : ask_for_extensions(connection, options->credentials, deadline);
}

static rtic_status configure_session(rtic_connection *connection, const rtic_connect_options *options, double deadline)
{
    struct session *session = &connection->session;
    session->wants_datagrams = !options->no_datagrams && !session->stream.tls; /* they are plain text */
    struct text problem;
    rtic_status status = options->datagram_address ? look_up_address(options->datagram_address, session->stream.fd,
                                                                     &session->datagram_address, &problem)
                                                   : RTIC_OK;
    return status == RTIC_OK ? ask_with_credentials(connection, options, deadline)
                             : fail(connection, "connect", status, problem.chars);
}

static rtic_status open_session(rtic_connection *connection, const char *address, const rtic_connect_options *options,
                                double deadline)
{
    struct session *session = &connection->session;
    struct text problem;
    struct stream stream;
    struct destination destination;
    rtic_status status = stream_open(&stream, &destination, address, options, deadline, &problem);
    if (status != RTIC_OK)
        return fail(connection, "connect", status, problem.chars);
    status = session_open(session, stream, destination, deadline) ? configure_session(connection, options, deadline)
                                                                  : RTIC_E_CONNECTION_LOST;
    if (status == RTIC_E_CONNECTION_LOST) {
        text_set(&problem, "no session with %s: %s", address, session->loss.chars);
        status = fail(connection, "connect", RTIC_E_CONNECTION_FAILED, problem.chars);
    }
    if (status != RTIC_OK)
        session_free(session);
    return status;
}

rtic_status rtic_connect_sized(rtic_connection *connection, const char *address, const rtic_connect_options *options,
                               size_t options_size)
{
    rtic_status status = require_outside_callback(connection, "connect");
    if (status != RTIC_OK)
        return status;
    if (connection->threads)
        return fail(connection, "connect", RTIC_E_ALREADY_CONNECTED, "call rtic_stop_threads() first");
    if (connection->session.state == SESSION_OPEN)
        return fail(connection, "connect", RTIC_E_ALREADY_CONNECTED, "call rtic_disconnect() first");
    rtic_connect_options chosen = {0};
    if (!copy_sized(&chosen, sizeof chosen, options, options_size))
        return fail(connection, "connect", RTIC_E_INVALID_ARGUMENT, UNKNOWN_MEMBERS);
    if (!(chosen.timeout >= 0))
        return fail(connection, "connect", RTIC_E_INVALID_ARGUMENT, "the time-out is negative or NaN");
    if (chosen.password && chosen.credentials)
        return fail(connection, "connect", RTIC_E_INVALID_ARGUMENT, "give a password or credentials, not both");

    session_free(&connection->session);
    connection->member = (struct membership){0};
    connection->loss_reported = false;
    double deadline = deadline_after(chosen.timeout > 0 ? chosen.timeout : DEFAULT_CONNECT_SECONDS);
    return open_session(connection, address ? address : DEFAULT_ADDRESS, &chosen, deadline);
}

rtic_status rtic_disconnect(rtic_connection *connection)
{
    struct call call = call_begin_outside_callback(connection, CALL_DISCONNECT);
    if (call_finish(&call, NULL) != RTIC_OK)
        return call.status;
    threads_stop(connection, NO_DEADLINE);
    session_close(&connection->session, deadline_after(GOODBYE_SECONDS));
    return RTIC_OK;
}

int rtic_fd(const rtic_connection *connection)
{
    bool usable = connection && !connection->threads && connection->session.state != SESSION_CLOSED;
    if (!usable)
        return -1;
    return poller_descriptor((struct session *)&connection->session);
}

uint64_t rtic_resume_count(const rtic_connection *connection)
{
    LOCKED(connection);
    return connection ? connection->session.resumes : 0;
}

rtic_path rtic_best_effort_path(const rtic_connection *connection)
{
    LOCKED(connection);
    const struct path *path = connection && connection->session.state == SESSION_OPEN ? connection->session.path : NULL;
    if (!path || path->state == PATH_CLOSED)
        return RTIC_PATH_TCP;
    return path->state == PATH_OPEN ? RTIC_PATH_DATAGRAMS : RTIC_PATH_NEGOTIATING;
}

rtic_status rtic_begin_batch(rtic_connection *connection)
{
    if (!connection)
        return RTIC_E_OUT_OF_MEMORY;
    caller_of(connection)->batch_depth++;
    return RTIC_OK;
}

rtic_status rtic_end_batch(rtic_connection *connection)
{
    if (!connection)
        return RTIC_E_OUT_OF_MEMORY;
    LOCKED(connection);
    struct caller *caller = caller_of(connection);
    if (caller->batch_depth == 0)
        return fail(connection, "endBatch", RTIC_E_INVALID_ARGUMENT, "no batch has begun");
    caller->batch_depth--;
    if (!calls_are_gathered(connection, caller))
        session_release(&connection->session);
    return require_session(connection, "endBatch");
}

rtic_status rtic_flush(rtic_connection *connection)
{
    LOCKED(connection);
    if (connection)
        session_flush(&connection->session, NO_DEADLINE);
    return require_session(connection, "flush");
}

/* rtid answers a heartbeat in its turn, after the calls before it. */
rtic_status rtic_wait_until_handled(rtic_connection *connection)
{
    static const char service[] = "waitUntilHandled";
    LOCKED(connection);
    rtic_status status = require_session(connection, service);
    if (status != RTIC_OK)
        return status;
    if (!session_write(&connection->session, FRAME_HEARTBEAT, 0))
        return fail(connection, service, RTIC_E_OUT_OF_MEMORY, "");
    if (session_await_answer(&connection->session, FRAME_HEARTBEAT_RESPONSE, NULL, NO_DEADLINE))
        return RTIC_OK;
    return require_session(connection, service);
}

uint64_t rtic_last_call_id(const rtic_connection *connection)
{
    return connection ? caller_of(connection)->last_call_id : 0;
}
