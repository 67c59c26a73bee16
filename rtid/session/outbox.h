/* Writing a session's frames, and pausing those who fill its outbox. Private to this folder. */
#ifndef RTID_SESSION_OUTBOX_H
#define RTID_SESSION_OUTBOX_H

#include "proto/frame.h"
#include "rtid/session/session.h"

/* These return room for the body, which the caller fills at once. The first pauses no one. */
uint8_t *outbox_append_frame(struct session *session, enum frame_type type, size_t body_size);
uint8_t *outbox_begin_frame(struct session *session, enum frame_type type, size_t body_size);
uint8_t *outbox_begin_callback(struct peer *peer, enum callback_number number, size_t size);
void outbox_send_delivery(struct peer *peer, byte_span envelope, struct shared_bytes *shared);
void outbox_hasten(struct peer *peer);
/* Pauses no one. `fields` are added to the arguments. */
void outbox_append_callback(struct session *session, enum callback_number number, byte_span arguments,
                            byte_span fields);
/* Pauses no one, and is not traced: a signal is for the federate's library alone. */
void outbox_append_signal(struct session *session, enum callback_number number, const ProtobufCMessage *signal);

/* Writes the response, then the callbacks that were kept back while it was owed. */
void outbox_respond(struct session *session, uint32_t sequence, const struct response *response);

static inline void outbox_mark_changed(struct session *session)
{
    if (list_is_empty(&session->in_changed))
        list_append(&session->all->changed, &session->in_changed);
}

static inline const struct limits *limits_of(const struct session *session)
{
    return &session->all->executive.limits;
}

/* Returns when it is due. A `timeout` of 0 never is. */
uint64_t session_start_timer(struct session *session, enum wait wait, uint64_t timeout);

static inline struct session *session_of_timer(struct timer *timer, enum wait wait)
{
    return container_of(timer - wait, struct session, timers);
}

/* For a delivery to a session that is overrun. The federate is told at that point, so that it sees no gap. */
__attribute__((cold)) void outbox_drop_delivery(struct session *session);
void outbox_check_overrun(struct session *session);
/* Ends a session that is overrun. */
void outbox_give_up(struct session *session);

/* The session that is being served has added to this load. */
void outbox_pause_sender_if_full(struct session *session, struct load load);
void outbox_unpause_all(struct session *session);

#endif
