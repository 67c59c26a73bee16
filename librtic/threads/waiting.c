/* How a federate's own threads wait for the pool. */
#include "librtic/threads/state.h"

void threads_pause(const rtic_connection *connection)
{
    struct threads *threads = connection->threads;
    if (!threads || in_callback(connection))
        return;
    threads->pauses++;
    while (threads->running)
        monitor_wait(&threads->monitor, &threads->progress, NO_DEADLINE);
}

void threads_resume(const rtic_connection *connection)
{
    struct threads *threads = connection->threads;
    if (!threads || in_callback(connection))
        return;
    threads->pauses--;
    pool_stir(threads);
    threads_end_wait(connection);
}

void threads_keep_only(const rtic_connection *connection, bool (*wanted)(const struct frame *frame))
{
    for (struct job *job = connection->threads ? connection->threads->agenda.first : NULL; job; job = job->later) {
        struct frame frame = frame_at(job->frame);
        job->cancelled |= !wanted(&frame);
    }
}

void threads_end_wait(const rtic_connection *connection)
{
    if (connection->threads)
        pthread_cond_broadcast(&connection->threads->progress);
}

bool threads_are_granting(const rtic_connection *connection)
{
    return connection->threads && connection->threads->granting && !in_callback(connection);
}

bool threads_have_callbacks(const rtic_connection *connection)
{
    const struct threads *threads = connection->threads;
    return threads->agenda.first || threads->running || threads->refusals > 0;
}

/* As in tick mode, that is not until connection_lost has returned. */
static bool has_ended(const struct threads *threads)
{
    return threads->closing || (threads->connection->loss_reported && !threads->running);
}

static bool await_progress(struct threads *threads, size_t *waiters, double deadline)
{
    if (threads->refusals > 0 || has_ended(threads))
        return false;
    ++*waiters;
    bool in_time = monitor_wait(&threads->monitor, &threads->progress, deadline);
    --*waiters;
    if (threads->closing)
        pthread_cond_broadcast(&threads->progress);
    return in_time && !threads->closing;
}

static rtic_status outcome_of_wait(struct threads *threads, const char *service)
{
    rtic_connection *connection = threads->connection;
    if (threads->closing)
        return fail(connection, service, RTIC_E_NOT_CONNECTED, "the connection is being closed");
    if (threads->refusals == 0)
        return has_ended(threads) ? require_session(connection, service) : RTIC_OK;
    struct text *error = &caller_of(connection)->error;
    *error = threads->first_refusal_text;
    if (threads->refusals > 1)
        text_set(error, "%s (and %zu later refusals; call_refused would be given each)",
                 threads->first_refusal_text.chars, threads->refusals - 1);
    threads->refusals = 0;
    return threads->first_refusal;
}

/* Callbacks since the thread's previous tick count too, or one that came just before this tick would be slept on. */
rtic_status threads_tick(rtic_connection *connection, double deadline)
{
    struct threads *threads = connection->threads;
    LOCKED(connection);
    struct caller *caller = caller_of(connection);
    monitor_ask_to_write(&threads->monitor);
    while (caller->progress_seen == threads->agenda.finished && await_progress(threads, &threads->tickers, deadline))
        continue;
    caller->progress_seen = threads->agenda.finished;
    return outcome_of_wait(threads, "tick");
}

rtic_status threads_await_grant(rtic_connection *connection, double deadline)
{
    struct threads *threads = connection->threads;
    LOCKED(connection);
    monitor_ask_to_write(&threads->monitor);
    while (rtic_awaiting_grant(connection) && await_progress(threads, &threads->grant_waiters, deadline))
        continue;
    rtic_status status = outcome_of_wait(threads, WAIT_FOR_GRANT);
    return status == RTIC_OK ? require_grant(connection) : status;
}
