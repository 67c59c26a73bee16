/* The session layer of the Federate Protocol, free of I/O: bytes go in, and frames collect in an outbox.
 *
 * A slow reader slows those who send to it, and nobody else: a session whose call adds to a full outbox is paused
 * until that outbox has drained. Where there are lanes, only the load that is at least as urgent as its own counts.
 *
 * A session outlasts a cut connection for a while, so that the federate can resume it on another. */
#ifndef RTID_SESSION_SESSION_H
#define RTID_SESSION_SESSION_H

#include "rtid/services/services.h"
#include "rtid/session/sent_frames.h"

enum { RETURN_ADDRESS_SIZE = 48 };

/* What rtid waits for only so long. */
enum wait {
    WAIT_FOR_HANDSHAKE, /* a session, and a password if one is needed */
    WAIT_FOR_RESUME,
    WAIT_FOR_READER, /* that holds up others, or whose session has ended */
    WAIT_FOR_FRAME,  /* the rest of a large one */
    WAITS,
};

/* Where a datagram came from. Only the courier understands it, and two are the same if their bytes are. */
struct return_address {
    uint8_t bytes[RETURN_ADDRESS_SIZE];
};

/* Sends a datagram at once, or loses it. It must not call back. */
struct courier {
    void (*send)(void *context, const struct return_address *to, byte_span datagram);
    void *context;
};

/* What all sessions share. */
struct sessions {
    struct executive executive;
    struct map by_id;
    uint64_t count; /* with those that have no id yet */
    struct list timers[WAITS];
    struct list awaiting_turn; /* to send a large frame */
    struct list changed;       /* sessions that have new output, or have been unpaused */
    struct session *serving;   /* whose frames are being served */
    struct rope after_reply;   /* the callbacks that this call causes for its own caller, each after its size */
    bool was_active;           /* something has come in or timed out; the caller clears this */
    bool has_closed_some;      /* likewise */
    struct list backlogs;      /* of the sessions that have lanes */

    /* May write the outbox at once, and then calls session_written() and nothing else. May be NULL. */
    void (*write_early)(struct session *session);

    struct courier courier;
    struct map paths; /* the sessions that have one, by the first half of its token */
    struct best_effort_meter unjoined;
    struct sites *sites; /* NULL without NATS */
};

/* A part of what waits for a federate. */
struct load {
    enum { LOAD_OF_OUTBOX, LOAD_OF_NOTICES, LOAD_OF_DELIVERIES } kind;
    uint8_t priority; /* the lowest, of deliveries */
};

struct resume_request {
    bool is_pending; /* the caller is to call session_resume() */
    uint64_t session;
    uint32_t last_received, oldest_available;
};

struct session {
    struct peer peer;
    struct client client;
    struct sessions *all;
    void *connection;  /* the caller's; NULL while there is none */
    bool is_encrypted; /* the caller sets this */
    struct timer timers[WAITS];

    uint64_t id; /* 0 until the federate has asked for a session */
    uint32_t next_sequence, last_received;
    uint64_t frames_sent, frames_received, bytes_written;
    struct stall stall;
    struct rope outbox;
    bool write_fell_short;   /* the last one left some of the outbox */
    bool owes_response;      /* which the federate gets before the callbacks that its call causes */
    struct backlog *backlog; /* NULL unless `peer.queues` */
    lane_ticket last_ticket; /* of the lanes that it had before */

    struct sent_frames sent;
    size_t unwritten_status; /* the bytes at the front of the outbox that answer a resume request */
    size_t rewound;          /* those, and the ones that are being sent again */
    size_t unanswered_bytes; /* received since the last frame was sent */
    struct resume_request request;

    bool allows_datagrams;          /* the caller sets this, if there is a courier */
    struct path *path;              /* NULL until it has been offered one */
    struct site_listener *listener; /* NULL unless it has joined a site */

    bool ended;  /* reads no more; close it once the outbox is empty, or after one more write if there is a fault */
    char *fault; /* why, unless the federate has ended it */
    bool is_overrun, was_told_of_loss; /* too much is unread, so it gets no more deliveries and is about to end */
    uint32_t large_frame;              /* the size of one that is being read */

    struct session *paused_for;
    struct load paused_by;
    struct list paused; /* those who wait for this outbox */
    struct list in_paused, in_changed, in_awaiting_turn;
};

static inline struct session *session_of_peer(struct peer *peer)
{
    return container_of(peer, struct session, peer);
}

/* NULL for one that is lost, and stays only for the end of a save. */
static inline struct session *session_of_federate(const struct federate *federate)
{
    return federate->is_lost ? NULL : session_of_peer(federate->peer);
}

void sessions_init(struct sessions *all, const struct federation_presets *presets);
/* Every session must have been closed. */
void sessions_free(struct sessions *all);
/* Takes the next session that needs attention, or returns NULL. */
struct session *sessions_take_changed(struct sessions *all);

/* Must be called a few times a second while sessions_have_lanes(), for federates that do not answer callbacks. */
void sessions_check_silence(struct sessions *all);

static inline bool sessions_have_lanes(const struct sessions *all)
{
    return !list_is_empty(&all->backlogs);
}

/* When sessions_expire() is to be called, on the executive's clock; or UINT64_MAX. */
uint64_t sessions_next_due(const struct sessions *all);
void sessions_expire(struct sessions *all);

/* `host`, for people, is copied and may be NULL. */
struct session *session_open(struct sessions *all, void *connection, const char *host);

/* Resigns its federate and serves it no more, but keeps its outbox. The federate is told of a `fault`, which is NULL
 * if it has ended the session itself. Not within a call. */
void session_end(struct session *session, const char *fault);
void session_fail(struct session *session, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Only tells it, with connectionLost, and only once. */
void session_tell_of_loss(struct session *session, const char *fault);
void session_close(struct session *session);

/* The connection is cut. Returns whether the session waits to be resumed; if not, nothing has changed. */
bool session_suspend(struct session *session);
void sessions_close_suspended(struct sessions *all);
/* Answers the pending request of a new connection's session. Returns the session that goes on with that connection,
 * and then the caller closes `asker` and drops all input of the former connection. Otherwise `asker` has ended. */
struct session *session_resume(struct session *asker);

/* Serves the whole frames at the front of `input`, until the session pauses or ends. Returns their size.
 * It may change those bytes. */
size_t session_receive(struct session *session, byte_span input);
/* The first `size` bytes of the outbox have been written. */
void session_written(struct session *session, size_t size);

/* Takes any bytes from anyone, and may change them. Not while a session is being served. */
void sessions_receive_datagram(struct sessions *all, const struct return_address *from, byte_span bytes);
/* Hands the courier the datagram that is being filled. Comes before the outbox is written. */
void session_send_datagrams(struct session *session);

/* The bytes in the outbox and the lanes. */
size_t session_unread(const struct session *session);
/* Another session that is paused for this one, or NULL. */
const struct session *session_first_held_up(const struct session *session);

static inline bool session_can_receive(const struct session *session)
{
    return !session->ended && !session->paused_for && !session->request.is_pending &&
           list_is_empty(&session->in_awaiting_turn);
}

#endif
