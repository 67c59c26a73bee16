/* The one lock of a connection in threaded mode, and the waits for its I/O threads. In tick mode there is no monitor.
 *
 * The lock guards all of the connection but its callers. It is let go in every wait and for every user's function. */
#ifndef LIBRTIC_THREADS_MONITOR_H
#define LIBRTIC_THREADS_MONITOR_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

struct monitor {
    pthread_mutex_t mutex;
    pthread_cond_t to_read, to_write; /* the up-call and the down-call thread wait for these */
    pthread_cond_t exchanged;         /* bytes have come or gone, or the session is lost */
    bool write_wanted;
    bool behind;     /* the up-call thread has stopped reading, and has not caught up since */
    uint64_t drains; /* how often all the output has left */
    size_t waiters, waiting_callbacks;
};

void monitor_init(struct monitor *monitor, bool inherit_priority);
void monitor_destroy(struct monitor *monitor);

/* Returns NULL, and does nothing, if this thread has the lock already. */
struct monitor *monitor_enter(struct monitor *monitor);
void monitor_leave(struct monitor *monitor);

static inline void monitor_leave_scope(struct monitor *const *entered)
{
    if (*entered)
        monitor_leave(*entered);
}

/* Returns false once the deadline has passed. */
bool monitor_wait(struct monitor *monitor, pthread_cond_t *condition, double deadline);

/* Waits until the I/O threads have got on. Meanwhile the up-call thread reads beyond its bound. */
void monitor_await_exchange(struct monitor *monitor, double deadline);
void monitor_ask_to_write(struct monitor *monitor);
void monitor_wake_all(struct monitor *monitor);

/* A thread of the pool says so once. Any service that it calls is then known to come from a callback. */
void monitor_serve(struct monitor *monitor);
bool monitor_is_served_here(const struct monitor *monitor);

#endif
