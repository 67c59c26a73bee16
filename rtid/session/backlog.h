/* In a federation with priorities, a session's callbacks wait in its lanes, and enter the outbox as its window allows.
 * Without priorities the lanes serve as an overflow, in plain order, while best-effort deliveries are backed up.
 * Private to this folder. */
#ifndef RTID_SESSION_BACKLOG_H
#define RTID_SESSION_BACKLOG_H

#include "rtid/session/lanes.h"
#include "rtid/session/session.h"
#include "rtid/session/window.h"

/* What is in the outbox cannot be overtaken or replaced, so it gets no more than one write needs. */
enum { OUTBOX_ROOM = 64 << 10, LANE_FIELDS_ROOM = 32 };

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

/* Unless the peer has lanes, this begins an overflow. */
void backlog_open(struct session *session);
/* If there is an overflow, moves all of it to the outbox. */
void backlog_end_overflow(struct session *session);

struct parcel backlog_parcel(const struct session *session, enum callback_number number, byte_span arguments,
                             const struct passage *passage);
/* What the parcel's arguments gain as it leaves. */
byte_span backlog_lane_fields(const struct session *session, const struct parcel *parcel, uint64_t now,
                              uint8_t room[LANE_FIELDS_ROOM]);
/* Adds a delivery with the backlog's `constraints`, and pauses no one. */
lane_ticket backlog_add(struct backlog *backlog, const struct parcel *parcel);

/* Moves to the outbox whatever may go now. */
void backlog_release(struct backlog *backlog);
void backlog_acknowledge(struct backlog *backlog, byte_span response);
/* Follows each run of frames from the federate. */
void backlog_settle(struct backlog *backlog);

size_t backlog_load(const struct backlog *backlog, struct load load);

#endif
