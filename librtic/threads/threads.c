/* Starting and stopping the threaded mode, and its reports. */
#include <stdlib.h>

#include "librtic/threads/state.h"

enum { MOST_THREADS = 1024, HIGHEST_OS_PRIORITY = 99, HIGHEST_DSCP = 63 };
enum { DEFAULT_IDLE_SECONDS = 1, DEFAULT_QUEUE_BYTES = 1 << 20, DEFAULT_MAX_QUEUE_BYTES = 1 << 30 };

static const char starting[] = "startThreads";

/* This and the next fill in the defaults, and return NULL or what is wrong. */
static const char *complete_lane(rtic_lane *lane, const rtic_lane *previous)
{
    if (lane->static_threads == 0)
        lane->static_threads = 1;
    if (lane->max_threads == 0)
        lane->max_threads = lane->static_threads;
    if (lane->max_threads < lane->static_threads)
        return "a lane's max_threads is less than its static_threads";
    if (lane->max_threads > MOST_THREADS)
        return "a lane can have 1024 threads at most";
    if (lane->os_priority < 0 || lane->os_priority > HIGHEST_OS_PRIORITY)
        return "a lane's os_priority is not from 0 to 99";
    if (previous && lane->least_priority <= previous->least_priority)
        return "each lane's least_priority must be above that of the lane before";
    return NULL;
}

static const char *complete_options(rtic_thread_options *options)
{
    if (options->idle_timeout == 0)
        options->idle_timeout = DEFAULT_IDLE_SECONDS;
    if (options->max_queue_bytes == 0)
        options->max_queue_bytes = DEFAULT_MAX_QUEUE_BYTES;
    if (options->queue_bytes == 0)
        options->queue_bytes = DEFAULT_QUEUE_BYTES;
    if (!(options->idle_timeout > 0))
        return "idle_timeout is negative or NaN";
    if (options->queue_bytes > options->max_queue_bytes)
        return "queue_bytes, 1 MiB by default, is more than max_queue_bytes, 1 GiB by default";
    if (options->dscp > HIGHEST_DSCP)
        return "dscp is not from 0 to 63";
    if (options->lane_count > MOST_LANES)
        return "there can be 64 lanes at most";
    return options->lane_count > 0 && !options->lanes ? "lanes must not be NULL" : NULL;
}

static const char *configure(struct threads *threads, const rtic_thread_options *given, size_t size, size_t lane_size)
{
    rtic_thread_options *options = &threads->options;
    const char *fault = copy_sized(options, sizeof *options, given, size) ? complete_options(options) : UNKNOWN_MEMBERS;
    threads->agenda.lane_count = options->lane_count > 0 ? options->lane_count : 1;
    for (size_t i = 0; !fault && i < threads->agenda.lane_count; i++) {
        struct lane *lane = &threads->lanes[i];
        struct crew crew = {.lane = lane, .called = PTHREAD_COND_INITIALIZER};
        *lane = (struct lane){.threads = threads, .index = i, .regulars = crew, .extras = crew};
        const void *wanted = options->lane_count > 0 ? (const char *)options->lanes + i * lane_size : NULL;
        if (!copy_sized(&lane->options, sizeof lane->options, wanted, lane_size))
            return UNKNOWN_MEMBERS;
        fault = complete_lane(&lane->options, i > 0 ? &lane[-1].options : NULL);
        lane->report.os_priority = lane->options.os_priority;
        threads->agenda.least_priority[i] = lane->options.least_priority;
        threads->report.os_priorities_applied |= lane->options.os_priority > 0;
    }
    options->lanes = NULL;
    return fault;
}

/* No callback begins unless all has started. */
static int launch(rtic_connection *connection, struct threads *threads)
{
    threads->connection = connection;
    threads->stop_fd = -1;
    threads->progress = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    threads->report.not_permitted = threads->not_permitted.chars;
    monitor_init(&threads->monitor, threads->report.os_priorities_applied);
    connection->threads = threads;
    connection->session.monitor = &threads->monitor;
    connection->own_thread = pthread_self();
    connection->own.progress_seen = 0;
    LOCKED(connection);
    system_begin(threads);
    int error = pool_start(threads);
    if (error == 0)
        error = io_start(threads);
    threads->closing = error != 0;
    return error;
}

rtic_status rtic_start_threads_sized(rtic_connection *connection, const rtic_thread_options *options,
                                     size_t options_size, size_t lane_size)
{
    rtic_status status = require_outside_callback(connection, starting);
    if (status == RTIC_OK && connection->threads)
        return fail(connection, starting, RTIC_E_INVALID_ARGUMENT, "they run already; call rtic_stop_threads() first");
    if (status == RTIC_OK)
        status = require_session(connection, starting);
    if (status != RTIC_OK)
        return status;
    struct threads *threads = calloc(1, sizeof *threads);
    const char *fault = threads ? configure(threads, options, options_size, lane_size) : NULL;
    connection->callers = threads && !fault ? callers_new() : NULL;
    if (!connection->callers) {
        free(threads);
        return fail(connection, starting, fault ? RTIC_E_INVALID_ARGUMENT : RTIC_E_OUT_OF_MEMORY, fault ? fault : "");
    }
    int error = launch(connection, threads);
    if (error == 0)
        return RTIC_OK;
    threads_stop(connection, NO_DEADLINE);
    struct text reason;
    text_set(&reason, "the system has no room for the threads: %s", ERROR_TEXT(error));
    return fail(connection, starting, RTIC_E_LIMIT_EXCEEDED, reason.chars);
}

/* The order of arrival suits every chain. */
static void return_jobs(struct threads *threads)
{
    struct session *session = &threads->connection->session;
    for (const struct job *job = threads->agenda.first; job; job = job->later) {
        if (!job->cancelled && !inbox_put_back(&session->inbox, job->frame)) {
            session_lose(session, NO_ROOM_FOR_CALLBACKS, threads->agenda.bytes);
            break;
        }
    }
    agenda_free(&threads->agenda);
}

void threads_stop(rtic_connection *connection, double deadline)
{
    struct threads *threads = connection->threads;
    if (!threads)
        return;
    monitor_enter(&threads->monitor);
    pool_close(threads, deadline);
    monitor_leave(&threads->monitor);
    io_stop(threads);
    system_end(threads);
    callers_end(connection->callers);
    connection->threads = NULL;
    connection->callers = NULL;
    connection->session.monitor = NULL;
    return_jobs(threads);
    monitor_destroy(&threads->monitor);
    free(threads);
}

rtic_status rtic_stop_threads(rtic_connection *connection)
{
    rtic_status status = require_outside_callback(connection, "stopThreads");
    if (status != RTIC_OK || !connection->threads)
        return status;
    threads_stop(connection, NO_DEADLINE);
    if (!calls_are_gathered(connection, &connection->own))
        session_flush(&connection->session, NO_DEADLINE);
    return RTIC_OK;
}

static rtic_status refuse_in_tick_mode(rtic_connection *connection, const char *service)
{
    return fail(connection, service, RTIC_E_INVALID_ARGUMENT, "call rtic_start_threads() first");
}

rtic_status rtic_query_threads_sized(rtic_connection *connection, rtic_thread_report *report, size_t report_size)
{
    static const char service[] = "queryThreads";
    if (!connection || !connection->threads)
        return refuse_in_tick_mode(connection, service);
    LOCKED(connection);
    rtic_thread_report *current = &connection->threads->report;
    current->queued_bytes = connection->threads->agenda.bytes;
    return give_report(connection, service, span_of(current, sizeof *current), report, report_size);
}

rtic_status rtic_query_lane_sized(rtic_connection *connection, size_t lane, rtic_lane_report *report,
                                  size_t report_size)
{
    static const char service[] = "queryLane";
    if (!connection || !connection->threads)
        return refuse_in_tick_mode(connection, service);
    LOCKED(connection);
    if (lane >= connection->threads->agenda.lane_count)
        return fail(connection, service, RTIC_E_INVALID_ARGUMENT, "there is no such lane; they count from 0");
    const rtic_lane_report *current = &connection->threads->lanes[lane].report;
    return give_report(connection, service, span_of(current, sizeof *current), report, report_size);
}
