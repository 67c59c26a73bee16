/* A deadline is a moment on the monotonic clock, in seconds. The two extremes cost no look at the clock. */
#ifndef LIBRTIC_DEADLINE_H
#define LIBRTIC_DEADLINE_H

#include <poll.h>
#include <stdint.h>
#include <sys/timerfd.h>
#include <time.h>

#define NO_WAIT 0.0
#define NO_DEADLINE 1e15
#define NANOSECONDS_PER_SECOND 1e9

static inline double monotonic_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / NANOSECONDS_PER_SECOND;
}

static inline double deadline_after(double timeout)
{
    if (timeout >= NO_DEADLINE)
        return NO_DEADLINE;
    return timeout > 0 ? monotonic_seconds() + timeout : NO_WAIT;
}

/* Zero or less once it has passed. */
static inline double seconds_until(double deadline)
{
    return deadline == NO_WAIT || deadline >= NO_DEADLINE ? deadline : deadline - monotonic_seconds();
}

static inline struct timespec timespec_of(double seconds)
{
    time_t whole = (time_t)seconds;
    return (struct timespec){whole, (long)((seconds - (double)whole) * NANOSECONDS_PER_SECOND)};
}

/* For a timerfd. A moment of 0 stops it. */
static inline void set_timer(int timer, double moment)
{
    timerfd_settime(timer, TFD_TIMER_ABSTIME, &(struct itimerspec){.it_value = timespec_of(moment)}, NULL);
}

/* As poll(). */
static inline int poll_all_until(struct pollfd *watched, nfds_t count, double deadline)
{
    double left = seconds_until(deadline);
    if (left >= INT32_MAX)
        return ppoll(watched, count, NULL, NULL);
    struct timespec timeout = timespec_of(left > 0 ? left : 0);
    return ppoll(watched, count, &timeout, NULL);
}

static inline int poll_until(struct pollfd *watched, double deadline)
{
    return poll_all_until(watched, 1, deadline);
}

#endif
