/* The threads that run callbacks, in lanes. */
#include "librtic/events.h"
#include "librtic/threads/state.h"

/* On its thread's stack. */
struct worker {
    struct threads *threads;
    struct crew *crew;
    pthread_t thread;
    int os_priority;
    struct job *job; /* NULL while it reports the loss of the connection */
    struct worker *next_running;
};

static void *work(void *argument);

static int start_worker(struct crew *crew)
{
    struct lane *lane = crew->lane;
    struct threads *threads = lane->threads;
    pthread_t thread;
    int error = system_start_thread(&thread, "rtic-pool", work, crew);
    if (error != 0)
        return error;
    threads->workers++;
    crew->size++;
    if (++lane->report.threads > lane->report.peak_threads)
        lane->report.peak_threads = lane->report.threads;
    /* A lane's first thread shows whether its priority is permitted. */
    error = system_schedule(threads, thread, lane->report.os_priority);
    if (error != 0 && lane->report.threads == 1 && lane->report.os_priority > 0) {
        system_refused_priority(threads, lane->report.os_priority, error);
        lane->report.os_priority = 0;
    }
    return 0;
}

int pool_start(struct threads *threads)
{
    int error = 0;
    for (size_t i = 0; i < threads->agenda.lane_count; i++)
        while (error == 0 && threads->lanes[i].regulars.size < threads->lanes[i].options.static_threads)
            error = start_worker(&threads->lanes[i].regulars);
    return error;
}

/* One thread is enough: it stirs again when it has taken its job. */
static void call_worker(struct lane *lane)
{
    if (lane->regulars.busy < lane->regulars.size)
        pthread_cond_signal(&lane->regulars.called);
    else if (lane->extras.busy < lane->extras.size)
        pthread_cond_signal(&lane->extras.called);
    else if (lane->report.threads < lane->options.max_threads && start_worker(&lane->extras) != 0)
        lane->report.failed_starts++;
}

static void reschedule(struct worker *worker, const struct lane *lane)
{
    if (worker->os_priority != lane->report.os_priority)
        system_schedule(worker->threads, worker->thread, lane->report.os_priority);
    worker->os_priority = lane->report.os_priority;
}

/* A callback may inherit a priority while it runs. */
static void boost_running(struct threads *threads)
{
    for (struct worker *worker = threads->running; worker && worker->job; worker = worker->next_running) {
        const struct lane *lane = &threads->lanes[agenda_lane_of(&threads->agenda, worker->job->priority)];
        if (lane->report.os_priority > worker->os_priority)
            reschedule(worker, lane);
    }
}

static bool may_dispatch(const struct threads *threads)
{
    return threads->pauses == 0 && !threads->closing && !threads->connection->free_after_callback;
}

static bool loss_is_due(const struct threads *threads)
{
    return threads->input_ended && !threads->agenda.first && !threads->connection->loss_reported;
}

void pool_stir(struct threads *threads)
{
    boost_running(threads);
    if (!may_dispatch(threads))
        return;
    for (size_t i = threads->agenda.lane_count; i-- > 0;)
        if (threads->agenda.ready[i])
            call_worker(&threads->lanes[i]);
    if (loss_is_due(threads))
        pthread_cond_signal(&threads->lanes[0].regulars.called);
}

static void keep_refusal(struct threads *threads, rtic_status status)
{
    if (threads->refusals++ > 0)
        return;
    threads->first_refusal = status;
    threads->first_refusal_text = caller_of(threads->connection)->error;
}

static void deliver_job(struct worker *worker)
{
    struct threads *threads = worker->threads;
    struct frame frame = frame_at(worker->job->frame);
    rtic_status refusal = RTIC_OK;
    caller_of(threads->connection)->event_arrived = worker->job->arrived;
    if (deliver_frame(threads->connection, &frame, &refusal))
        worker->crew->lane->report.callbacks++;
    else
        for (struct job *job = worker->job; job; job = job->later)
            job->cancelled = true;
    if (refusal != RTIC_OK)
        keep_refusal(threads, refusal);
}

static void begin_running(struct worker *worker)
{
    worker->crew->busy++;
    worker->next_running = worker->threads->running;
    worker->threads->running = worker;
}

static void end_running(struct worker *worker)
{
    struct worker **place = &worker->threads->running;
    while (*place != worker)
        place = &(*place)->next_running;
    *place = worker->next_running;
    worker->crew->busy--;
    reschedule(worker, worker->crew->lane);
}

static void finish_job(struct threads *threads, struct job *job)
{
    if (job->prioritized && job != threads->agenda.first) {
        session_answer_callback(&threads->connection->session, frame_at(job->frame).header.sequence,
                                CALLBACK_HANDLED_OUT_OF_TURN);
        monitor_ask_to_write(&threads->monitor);
    }
    if (receipts_note_finished(&threads->receipts, &threads->agenda, job))
        pthread_cond_signal(&threads->monitor.to_write);
    agenda_finish(&threads->agenda, job);
    /* Reading again at half the bound keeps the reads large. */
    if (threads->monitor.behind && threads->agenda.bytes <= threads->options.queue_bytes / 2)
        pthread_cond_signal(&threads->monitor.to_read);
}

/* Returns false if there is nothing to do. */
static bool run_next(struct worker *worker)
{
    struct threads *threads = worker->threads;
    if (!may_dispatch(threads))
        return false;
    struct job *job = worker->job = agenda_take(&threads->agenda, worker->crew->lane->index);
    if (!job && !loss_is_due(threads))
        return false;
    bool alone = !job || job->barrier;
    threads->granting = alone && rtic_awaiting_grant(threads->connection);
    begin_running(worker);
    pool_stir(threads);
    if (!job)
        report_loss(threads->connection);
    else if (!job->cancelled)
        deliver_job(worker);
    end_running(worker);
    threads->granting = false;
    if (job)
        finish_job(threads, job);
    if (alone || threads->tickers > 0 || !may_dispatch(threads))
        pthread_cond_broadcast(&threads->progress);
    return true;
}

/* Returns false if the thread has been idle for too long. */
static bool await_work(const struct worker *worker)
{
    struct threads *threads = worker->threads;
    struct lane *lane = worker->crew->lane;
    pool_stir(threads);
    double deadline = worker->crew == &lane->extras ? deadline_after(threads->options.idle_timeout) : NO_DEADLINE;
    return monitor_wait(&threads->monitor, &worker->crew->called, deadline) ||
           (may_dispatch(threads) && threads->agenda.ready[lane->index]);
}

static void leave_crew(const struct worker *worker)
{
    worker->crew->size--;
    worker->crew->lane->report.threads--;
    worker->threads->workers--;
    pthread_cond_broadcast(&worker->threads->progress);
}

static void *work(void *argument)
{
    struct crew *crew = argument;
    struct threads *threads = crew->lane->threads;
    rtic_connection *connection = threads->connection;
    monitor_enter(&threads->monitor);
    monitor_serve(&threads->monitor);
    struct worker worker = {threads, crew, pthread_self(), crew->lane->report.os_priority, NULL, NULL};
    while (!threads->closing && !connection->free_after_callback && (run_next(&worker) || await_work(&worker)))
        continue;
    leave_crew(&worker);
    monitor_serve(NULL);

    bool frees = connection->free_after_callback && !threads->closing, joins = !frees && threads->one_has_left;
    pthread_t earlier = threads->last_to_leave;
    if (frees) {
        threads->closing = true;
    } else {
        threads->last_to_leave = worker.thread;
        threads->one_has_left = true;
    }
    monitor_leave(&threads->monitor);
    if (joins)
        pthread_join(earlier, NULL);
    if (frees) {
        pthread_detach(worker.thread);
        rtic_free(connection);
    }
    return NULL;
}

void pool_close(struct threads *threads, double deadline)
{
    threads->closing = true;
    for (size_t i = 0; i < threads->agenda.lane_count; i++) {
        pthread_cond_broadcast(&threads->lanes[i].regulars.called);
        pthread_cond_broadcast(&threads->lanes[i].extras.called);
    }
    pthread_cond_broadcast(&threads->progress);
    while (threads->workers + threads->tickers + threads->grant_waiters > 0) {
        if (!monitor_wait(&threads->monitor, &threads->progress, deadline)) {
            session_lose(&threads->connection->session, "the connection is being closed");
            deadline = NO_DEADLINE;
        }
    }
    /* It has let go of the lock for good. */
    if (threads->one_has_left)
        pthread_join(threads->last_to_leave, NULL);
}
