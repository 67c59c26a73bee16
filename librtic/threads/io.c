/* The up-call thread, which reads and makes jobs, and the down-call thread, which writes.
 *
 * They sleep without the lock, and then take the same steps of the session as a tick does, none of which blocks. */
#include <errno.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "librtic/settling.h"
#include "librtic/threads/state.h"

/* For the call of a thread outside the pool, the queue may grow to this many times its bound. */
enum { STRETCH = 16 };

/* After this long without a finished callback, the pool may be waiting for that very thread. */
#define STALL_SECONDS 0.05

/* How often a socket that is not being read is checked for a cut. */
#define CUT_CHECK_SECONDS 0.5

static void await_socket(struct threads *threads, short events)
{
    struct pollfd watched[1 + MOST_WATCHED] = {{.fd = threads->stop_fd, .events = POLLIN}};
    nfds_t count = 1 + session_watch(&threads->connection->session, events, watched + 1);
    monitor_leave(&threads->monitor);
    int ready = poll_all_until(watched, count, deadline_after(DELIVERY_CHECK_SECONDS));
    monitor_enter(&threads->monitor);
    if (ready == 0)
        session_check_delivery(&threads->connection->session);
}

static bool make_jobs(struct threads *threads)
{
    struct inbox *inbox = &threads->connection->session.inbox;
    double now = monotonic_seconds();
    while (inbox_has_frames(inbox)) {
        if (!inbox_begin_round(inbox))
            return false;
        for (struct frame frame; inbox_take(inbox, &frame);) {
            struct job *job = job_new(&frame, now);
            if (!job)
                return false;
            receipts_note_added(&threads->receipts, job);
            agenda_add(&threads->agenda, job);
        }
    }
    return true;
}

static void hand_over(struct threads *threads)
{
    struct session *session = &threads->connection->session;
    if (!make_jobs(threads)) {
        session_lose(session, NO_ROOM_FOR_CALLBACKS, threads->agenda.bytes);
        inbox_free(&session->inbox);
    }
    if (threads->agenda.bytes > threads->report.peak_queued_bytes)
        threads->report.peak_queued_bytes = threads->agenda.bytes;
    threads->input_ended = session->state != SESSION_OPEN;
    pool_stir(threads);
}

/* An answer lies behind the callbacks that rtid has sent, and rtid may take no more calls until those are read. */
static bool must_read_on(const struct threads *threads)
{
    const struct monitor *monitor = &threads->monitor;
    if (monitor->waiters == 0)
        return false;
    return monitor->waiting_callbacks > 0 || threads->agenda.bytes / STRETCH < threads->options.queue_bytes ||
           threads->stalled_at == threads->agenda.finished;
}

/* A resume cannot wait for the pool. */
static bool is_cut(const struct session *session)
{
    return session->resumption.is_cut ||
           poll(&(struct pollfd){.fd = session->stream.fd, .events = POLLRDHUP}, 1, 0) > 0;
}

static void await_room(struct threads *threads)
{
    struct monitor *monitor = &threads->monitor;
    uint64_t finished = threads->agenda.finished;
    bool had_waiters = monitor->waiters > 0;
    monitor->behind = true;
    if (!monitor_wait(monitor, &monitor->to_read, deadline_after(had_waiters ? STALL_SECONDS : CUT_CHECK_SECONDS)) &&
        had_waiters)
        threads->stalled_at = finished;
}

static void read_once(struct threads *threads)
{
    struct session *session = &threads->connection->session;
    if (threads->agenda.bytes > threads->options.max_queue_bytes) {
        session_lose(session, "%zu bytes of callbacks came while calls waited for rtid, which is past max_queue_bytes",
                     threads->agenda.bytes);
        return;
    }
    if (threads->monitor.behind)
        threads->monitor.behind = poll(&(struct pollfd){.fd = session->stream.fd, .events = POLLIN}, 1, 0) != 0;
    await_socket(threads, POLLIN);
    uint64_t written = session->frames_written;
    if (session->state == SESSION_OPEN)
        session_take_arrivals(session);
    if (session->frames_written != written)
        monitor_ask_to_write(&threads->monitor);
    pthread_cond_broadcast(&threads->monitor.exchanged);
}

static void *run_up_calls(void *argument)
{
    struct threads *threads = argument;
    monitor_enter(&threads->monitor);
    for (hand_over(threads); !threads->stopping && !threads->input_ended; hand_over(threads)) {
        if (threads->agenda.bytes < threads->options.queue_bytes || must_read_on(threads) ||
            is_cut(&threads->connection->session))
            read_once(threads);
        else
            await_room(threads);
    }
    monitor_leave(&threads->monitor);
    return NULL;
}

static void acknowledge_if_due(struct threads *threads)
{
    if (!receipts_take(&threads->receipts, &threads->agenda))
        return;
    struct session *session = &threads->connection->session;
    session->last_handled = threads->receipts.given.sequence;
    session_acknowledge(session);
    threads->monitor.write_wanted = true;
}

static void *run_down_calls(void *argument)
{
    struct threads *threads = argument;
    struct monitor *monitor = monitor_enter(&threads->monitor);
    while (!threads->stopping) {
        acknowledge_if_due(threads);
        monitor->write_wanted |= settling_write_due(threads->connection);
        if (!monitor->write_wanted) {
            monitor_wait(monitor, &monitor->to_write, settling_next_due(threads->connection));
        } else if (session_send_some(&threads->connection->session)) {
            monitor->write_wanted = false;
            monitor->drains++;
            pthread_cond_broadcast(&monitor->exchanged);
        } else {
            await_socket(threads, POLLOUT);
        }
    }
    acknowledge_if_due(threads);
    monitor_leave(&threads->monitor);
    return NULL;
}

static int start(struct threads *threads, const char *name, void *(*run)(void *))
{
    pthread_t *thread = &threads->io_threads[threads->io_thread_count];
    int error = system_start_thread(thread, name, run, threads);
    if (error != 0)
        return error;
    threads->io_thread_count++;
    /* Every lane's messages pass through them. */
    int os_priority = 0;
    for (size_t i = 0; i < threads->agenda.lane_count; i++)
        if (threads->lanes[i].report.os_priority > os_priority)
            os_priority = threads->lanes[i].report.os_priority;
    if (os_priority > 0)
        system_schedule(threads, *thread, os_priority);
    return 0;
}

int io_start(struct threads *threads)
{
    threads->stalled_at = UINT64_MAX;
    threads->receipts.last_added = threads->connection->session.last_handled;
    threads->monitor.write_wanted = true;
    threads->stop_fd = eventfd(0, EFD_CLOEXEC);
    int error = threads->stop_fd < 0 ? errno : start(threads, "rtic-down-call", run_down_calls);
    return error != 0 ? error : start(threads, "rtic-up-call", run_up_calls);
}

void io_stop(struct threads *threads)
{
    if (threads->stop_fd < 0)
        return;
    monitor_enter(&threads->monitor);
    threads->stopping = true;
    monitor_wake_all(&threads->monitor);
    monitor_leave(&threads->monitor);
    eventfd_write(threads->stop_fd, 1);
    for (size_t i = 0; i < threads->io_thread_count; i++)
        pthread_join(threads->io_threads[i], NULL);
    close(threads->stop_fd);
}
