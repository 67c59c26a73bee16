/* In a federation with priorities, a session's callbacks wait in its lanes, and enter the outbox as its window allows.
 * Private to this folder. */
#ifndef RTID_SESSION_BACKLOG_H
#define RTID_SESSION_BACKLOG_H

#include "rtid/session/lanes.h"
#include "rtid/session/session.h"
#include "rtid/session/window.h"

struct backlog {
    struct session *session;
    struct lanes lanes;
    struct window window;
    struct constraints constraints; /* working space */
    struct list in_backlogs;
};

/* A peer's functions. */
void backlog_use_lanes(struct peer *peer, bool wanted);
void backlog_queue_notice(struct peer *peer, enum callback_number number, const ProtobufCMessage *arguments);
lane_ticket backlog_queue_delivery(struct peer *peer, enum callback_number number, byte_span arguments,
                                   const struct passage *passage);

/* Moves to the outbox whatever may go now. */
void backlog_release(struct backlog *backlog);
void backlog_acknowledge(struct backlog *backlog, byte_span response);
/* Follows each run of frames from the federate. */
void backlog_settle(struct backlog *backlog);

size_t backlog_load(const struct backlog *backlog, struct load load);

#endif
