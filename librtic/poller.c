#include "librtic/poller.h"

#include <sys/epoll.h>
#include <unistd.h>

static bool watch(const struct session *session, int fd)
{
    return epoll_ctl(session->poller, EPOLL_CTL_ADD, fd, &(struct epoll_event){.events = EPOLLIN}) == 0;
}

static bool ensure(struct session *session)
{
    if (session->poller >= 0)
        return true;
    session->poller = epoll_create1(EPOLL_CLOEXEC);
    if (session->poller >= 0 && !watch(session, session->stream.fd))
        poller_free(session);
    return session->poller >= 0;
}

bool poller_add(struct session *session, int fd)
{
    return fd >= 0 && ensure(session) && watch(session, fd);
}

void poller_remove(struct session *session, int fd)
{
    if (session->poller >= 0)
        epoll_ctl(session->poller, EPOLL_CTL_DEL, fd, NULL);
}

bool poller_exchange(struct session *session, int old, int fresh)
{
    if (!poller_add(session, fresh))
        return false;
    poller_remove(session, old);
    session->poller_wants_output = false;
    return true;
}

void poller_free(struct session *session)
{
    if (session->poller >= 0)
        close(session->poller);
    session->poller = -1;
}

/* The poller is never writable, so it is readable instead when output that is pending can go. */
int poller_descriptor(struct session *session)
{
    if (session->poller < 0)
        return session->stream.fd;
    bool wants_output = session->output.size > 0;
    struct epoll_event event = {.events = wants_output ? EPOLLIN | EPOLLOUT : EPOLLIN};
    if (wants_output != session->poller_wants_output &&
        epoll_ctl(session->poller, EPOLL_CTL_MOD, session->stream.fd, &event) == 0)
        session->poller_wants_output = wants_output;
    return session->poller;
}
