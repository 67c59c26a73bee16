/* How long rtid waits for a federate, and what it does then. One that holds up nobody may be silent for ever. */
#include "rtid/session/large_frames.h"
#include "rtid/session/outbox.h"

uint64_t session_start_timer(struct session *session, enum wait wait, uint64_t timeout)
{
    uint64_t due = timeout == 0 ? UINT64_MAX : executive_now(&session->all->executive) + timeout;
    timer_start(&session->timers[wait], &session->all->timers[wait], due);
    return due;
}

uint64_t sessions_next_due(const struct sessions *all)
{
    uint64_t first = UINT64_MAX;
    for (int wait = 0; wait < WAITS; wait++) {
        uint64_t due = timers_next_due(&all->timers[wait]);
        first = due < first ? due : first;
    }
    return first;
}

static void give_up_on_reader(struct session *session, double seconds)
{
    if (session->ended) {
        session_fail(session, "it has not read the end of its session for %g s (stall-timeout)", seconds);
    } else {
        const struct session *sender = session_first_held_up(session);
        if (sender)
            session_fail(session, "it has read nothing for %g s (stall-timeout), and holds up \"%s\"", seconds,
                         sender->client.federate ? sender->client.federate->name : "another connection");
    }
}

static void give_up(struct session *session, enum wait wait)
{
    const struct limits *limits = limits_of(session);
    session->all->was_active = true;
    if (wait == WAIT_FOR_HANDSHAKE)
        session_fail(session, "it has not %s within %g s (handshake-timeout)",
                     session->id ? "given a password" : "opened a session", seconds_of(limits->handshake_timeout));
    else if (wait == WAIT_FOR_RESUME)
        session_fail(session, "its connection broke, and was not resumed within %g s (resume-timeout)",
                     seconds_of(limits->resume_timeout));
    else if (wait == WAIT_FOR_READER)
        give_up_on_reader(session, seconds_of(limits->stall_timeout));
    else if (large_frame_is_in_the_way(session))
        session_fail(session, "it has not finished a large frame within %g s (stall-timeout), and holds up others",
                     seconds_of(limits->stall_timeout));
    else
        session_start_timer(session, WAIT_FOR_FRAME, limits->stall_timeout);
}

void sessions_expire(struct sessions *all)
{
    uint64_t now = executive_now(&all->executive);
    for (int wait = 0; wait < WAITS; wait++)
        for (struct timer *timer; (timer = timers_take_due(&all->timers[wait], now));)
            give_up(session_of_timer(timer, (enum wait)wait), (enum wait)wait);
}
