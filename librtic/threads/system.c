/* What the threaded mode asks of the operating system: threads, their priorities, and marks on packets. */
#include <errno.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>

#include "librtic/threads/state.h"

enum { ECN_BITS = 2 };

struct socket_option {
    int level, name;
};

static struct socket_option traffic_class_of(int fd)
{
    struct sockaddr_in6 peer = {0};
    getpeername(fd, (struct sockaddr *)&peer, &(socklen_t){sizeof peer});
    if (peer.sin6_family == AF_INET6 && !IN6_IS_ADDR_V4MAPPED(&peer.sin6_addr))
        return (struct socket_option){IPPROTO_IPV6, IPV6_TCLASS};
    return (struct socket_option){IPPROTO_IP, IP_TOS};
}

static void note_refusal(struct threads *threads, const char *what, int value, int error, const char *advice)
{
    char *text = threads->not_permitted.chars;
    size_t used = strlen(text);
    snprintf(text + used, TEXT_SIZE - used, "%s%s %d: %s%s", used ? "; " : "", what, value, ERROR_TEXT(error), advice);
}

void system_refused_priority(struct threads *threads, int os_priority, int error)
{
    threads->report.os_priorities_applied = false;
    note_refusal(threads, "SCHED_FIFO priority", os_priority, error,
                 error == EPERM ? " (it takes CAP_SYS_NICE, or an RLIMIT_RTPRIO that high)" : "");
}

void system_begin(struct threads *threads)
{
    pthread_getschedparam(pthread_self(), &threads->base_policy, &threads->base_parameters);
    int fd = threads->connection->session.stream.fd, dscp = (int)threads->options.dscp;
    if (dscp == 0)
        return;
    struct socket_option option = traffic_class_of(fd);
    threads->report.dscp_applied =
        getsockopt(fd, option.level, option.name, &threads->earlier_traffic_class, &(socklen_t){sizeof(int)}) == 0 &&
        setsockopt(fd, option.level, option.name, &(int){dscp << ECN_BITS}, sizeof(int)) == 0;
    if (!threads->report.dscp_applied)
        note_refusal(threads, "DSCP", dscp, errno, "");
}

void system_end(struct threads *threads)
{
    if (!threads->report.dscp_applied)
        return;
    int fd = threads->connection->session.stream.fd;
    struct socket_option option = traffic_class_of(fd);
    setsockopt(fd, option.level, option.name, &threads->earlier_traffic_class, sizeof(int));
}

int system_start_thread(pthread_t *thread, const char *name, void *(*run)(void *), void *argument)
{
    sigset_t all, earlier;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &earlier);
    int error = pthread_create(thread, NULL, run, argument);
    pthread_sigmask(SIG_SETMASK, &earlier, NULL);
    if (error == 0)
        pthread_setname_np(*thread, name);
    return error;
}

int system_schedule(const struct threads *threads, pthread_t thread, int os_priority)
{
    if (os_priority == 0)
        return pthread_setschedparam(thread, threads->base_policy, &threads->base_parameters);
    return pthread_setschedparam(thread, SCHED_FIFO, &(struct sched_param){.sched_priority = os_priority});
}
