#include "librtic/threads/monitor.h"

#include <errno.h>

#include "librtic/deadline.h"

/* No user's code runs under a lock, so a thread never has two. */
static _Thread_local const struct monitor *held, *served;

void monitor_init(struct monitor *monitor, bool inherit_priority)
{
    *monitor = (struct monitor){.mutex = PTHREAD_MUTEX_INITIALIZER,
                                .to_read = PTHREAD_COND_INITIALIZER,
                                .to_write = PTHREAD_COND_INITIALIZER,
                                .exchanged = PTHREAD_COND_INITIALIZER};
    pthread_mutexattr_t attributes;
    if (!inherit_priority || pthread_mutexattr_init(&attributes) != 0)
        return;
    pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
    if (pthread_mutex_init(&monitor->mutex, &attributes) != 0)
        pthread_mutex_init(&monitor->mutex, NULL);
    pthread_mutexattr_destroy(&attributes);
}

void monitor_destroy(struct monitor *monitor)
{
    pthread_cond_destroy(&monitor->to_read);
    pthread_cond_destroy(&monitor->to_write);
    pthread_cond_destroy(&monitor->exchanged);
    pthread_mutex_destroy(&monitor->mutex);
}

struct monitor *monitor_enter(struct monitor *monitor)
{
    if (held == monitor)
        return NULL;
    pthread_mutex_lock(&monitor->mutex);
    held = monitor;
    return monitor;
}

void monitor_leave(struct monitor *monitor)
{
    held = NULL;
    pthread_mutex_unlock(&monitor->mutex);
}

bool monitor_wait(struct monitor *monitor, pthread_cond_t *condition, double deadline)
{
    if (deadline >= INT32_MAX)
        return pthread_cond_wait(condition, &monitor->mutex) == 0;
    struct timespec end = timespec_of(deadline);
    return pthread_cond_clockwait(condition, &monitor->mutex, CLOCK_MONOTONIC, &end) != ETIMEDOUT;
}

void monitor_ask_to_write(struct monitor *monitor)
{
    monitor->write_wanted = true;
    pthread_cond_signal(&monitor->to_write);
}

void monitor_await_exchange(struct monitor *monitor, double deadline)
{
    bool in_callback = served == monitor;
    monitor->waiters++;
    monitor->waiting_callbacks += in_callback;
    pthread_cond_signal(&monitor->to_read);
    monitor_wait(monitor, &monitor->exchanged, deadline);
    monitor->waiters--;
    monitor->waiting_callbacks -= in_callback;
}

void monitor_wake_all(struct monitor *monitor)
{
    pthread_cond_signal(&monitor->to_read);
    pthread_cond_signal(&monitor->to_write);
    pthread_cond_broadcast(&monitor->exchanged);
}

void monitor_serve(struct monitor *monitor)
{
    served = monitor;
}

bool monitor_is_served_here(const struct monitor *monitor)
{
    return served == monitor;
}
