/* What a connection holds in threaded mode, and what its parts ask of each other. All of it needs the lock. */
#ifndef LIBRTIC_THREADS_STATE_H
#define LIBRTIC_THREADS_STATE_H

#include <sched.h>

#include "librtic/deadline.h"
#include "librtic/threads/receipts.h"
#include "librtic/threads/threads.h"

/* A lane's static threads, or those that start on demand. */
struct crew {
    struct lane *lane;
    unsigned size, busy;
    pthread_cond_t called;
};

struct lane {
    struct threads *threads;
    size_t index;
    rtic_lane options;
    struct crew regulars, extras;
    rtic_lane_report report;
};

struct threads {
    rtic_connection *connection;
    struct monitor monitor;
    rtic_thread_options options;
    struct agenda agenda;
    struct receipts receipts;
    rtic_thread_report report;

    /* pool.c */
    struct lane lanes[MOST_LANES];
    struct worker *running;  /* a list of those that are in a callback */
    size_t workers;          /* of all lanes */
    pthread_t last_to_leave; /* each that ends joins the one before it */
    bool one_has_left;
    size_t pauses;
    bool closing;            /* no more callbacks begin */
    bool granting;           /* the callback that runs may have ended a wait for a grant */
    pthread_cond_t progress; /* of callbacks, for those who tick, pause or stop */
    size_t tickers, grant_waiters;

    /* Refusals that no callback took, until a tick returns them. */
    size_t refusals;
    rtic_status first_refusal;
    struct text first_refusal_text;

    /* io.c */
    pthread_t io_threads[2];
    size_t io_thread_count;
    int stop_fd; /* becomes readable when they must end */
    bool stopping, input_ended;
    uint64_t stalled_at; /* the count of finished jobs when it was last seen not to rise */

    /* system.c */
    int base_policy;
    struct sched_param base_parameters;
    int earlier_traffic_class;
    struct text not_permitted;
};

/* Those that return an int give 0 or an error number. */

int pool_start(struct threads *threads);
/* Finds threads for the jobs that may run. */
void pool_stir(struct threads *threads);
/* Returns when no other thread is left in the pool. A callback that still waits for rtid at the deadline is failed. */
void pool_close(struct threads *threads, double deadline);

int io_start(struct threads *threads);
/* Without the lock. */
void io_stop(struct threads *threads);

/* Notes how this thread is scheduled, and marks the socket. */
void system_begin(struct threads *threads);
void system_end(struct threads *threads);
/* With all signals blocked. */
int system_start_thread(pthread_t *thread, const char *name, void *(*run)(void *), void *argument);
/* 0 stands for the scheduling of the thread that started the mode. */
int system_schedule(const struct threads *threads, pthread_t thread, int os_priority);
void system_refused_priority(struct threads *threads, int os_priority, int error);

#endif
