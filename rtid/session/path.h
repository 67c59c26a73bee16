/* A session's datagram path: its negotiation, and the datagrams in both directions. Private to this folder. */
#ifndef RTID_SESSION_PATH_H
#define RTID_SESSION_PATH_H

#include "proto/intake.h"
#include "rtid/session/session.h"

struct path {
    struct token token;
    enum { PATH_OFFERED, PATH_CHALLENGED, PATH_OPEN } state;
    struct return_address address; /* of the latest hello; proved once the path is open */
    uint64_t challenge;

    struct intake intake;

    struct packer packer;
    struct ledger barriers;   /* the latest frames that datagrams must not overtake */
    size_t examined;          /* the bytes at the front of the outbox that `barriers` takes account of, */
    uint64_t frames_examined; /* and how many frames the session had sent by their end */
};

/* The federation's counters of best-effort traffic, or spare ones while the federate is not joined. */
struct best_effort_meter *meter_of(struct session *session);

/* A peer's function. */
bool path_offer(struct peer *peer);
void path_free(struct session *session);

/* Fails, doing nothing, if the callback must go by the stream. `fields` are added to its arguments. */
bool path_send(struct session *session, enum callback_number number, byte_span arguments, byte_span fields);

/* The rest are for a session that has a path. */

/* Comes before the first `size` bytes leave the outbox. */
void path_note_written(struct session *session, size_t size);
/* The federate has had the frames up to this one. */
void path_note_acknowledged(struct session *session, uint32_t sequence);

/* Sees each call from the stream, and may cut values out of it. Returns whether anything is left to serve. */
bool path_screen_call(struct session *session, uint32_t envelope_number, byte_span *arguments);
/* Serves the calls that were waiting for the latest frame. */
void path_release_held(struct session *session);

/* For path_input.c. */
void path_take_signal(struct session *session, byte_span arguments);
void path_take_hello(struct session *session, const struct return_address *from);

#endif
