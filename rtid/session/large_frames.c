#include "rtid/session/large_frames.h"

#include "rtid/session/outbox.h"

static const struct federation *federation_of(const struct session *session)
{
    return session->client.federate ? session->client.federate->federation : NULL;
}

static uint64_t bytes_admitted(struct sessions *all, const struct federation *federation)
{
    uint64_t bytes = 0;
    list_for_each (timer, &all->timers[WAIT_FOR_FRAME], struct timer, in_queue) {
        const struct session *other = session_of_timer(timer, WAIT_FOR_FRAME);
        bytes += federation_of(other) == federation ? other->large_frame : 0;
    }
    return bytes;
}

static bool waits_for_reader(struct session *session, uint64_t coming)
{
    vec_for_each (federate, &federation_of(session)->federates) {
        struct session *reader = session_of_federate(*federate);
        if (reader && reader != session && session_unread(reader) + coming > limits_of(session)->queued_bytes)
            outbox_pause_sender_if_full(reader, (struct load){.kind = LOAD_OF_DELIVERIES});
    }
    return session->paused_for;
}

void large_frame_admit(struct session *session, uint32_t size)
{
    if (session->large_frame != 0 || !federation_of(session))
        return;
    const struct limits *limits = limits_of(session);
    uint64_t coming = bytes_admitted(session->all, federation_of(session)) + size;
    if (coming > limits->frame_bytes) {
        list_append(&session->all->awaiting_turn, &session->in_awaiting_turn);
        outbox_mark_changed(session);
    } else if (!waits_for_reader(session, coming)) {
        session->large_frame = size;
        session_start_timer(session, WAIT_FOR_FRAME, limits->stall_timeout);
    }
}

void large_frame_release(struct session *session)
{
    list_remove(&session->in_awaiting_turn);
    if (session->large_frame == 0)
        return;
    session->large_frame = 0;
    timer_stop(&session->timers[WAIT_FOR_FRAME]);
    list_for_each (other, &session->all->awaiting_turn, struct session, in_awaiting_turn) {
        list_remove(&other->in_awaiting_turn);
        outbox_mark_changed(other);
    }
}

bool large_frame_is_in_the_way(const struct session *session)
{
    list_for_each (other, &session->all->awaiting_turn, struct session, in_awaiting_turn)
        if (federation_of(other) == federation_of(session))
            return true;
    return false;
}
