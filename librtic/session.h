/* The stream of frames to and from rtid.
 *
 * In tick mode a function that waits does the I/O itself. With a monitor it leaves that to the I/O threads. */
#ifndef LIBRTIC_SESSION_H
#define LIBRTIC_SESSION_H

#include "librtic/deadline.h"
#include "librtic/filters.h"
#include "librtic/inbox.h"
#include "librtic/resume.h"
#include "librtic/sent_frames.h"
#include "librtic/threads/monitor.h"

enum { LARGEST_FRAME = 1 << 30, MOST_WATCHED = 4, DELIVERY_CHECK_SECONDS = 5 };

enum session_state { SESSION_CLOSED, SESSION_OPEN, SESSION_LOST };

/* What rtid has said about saves and restores, as it arrives. */
struct interruption {
    bool in_progress;          /* rtid takes no updates */
    Hla__ResumeState *resumed; /* from its arrival until federationRestored is delivered */
};

/* Starts zeroed. */
struct session {
    enum session_state state;
    struct stream stream; /* this and the next three are there unless it is closed */
    struct destination destination;
    struct resumption resumption;
    int poller; /* or -1 */
    bool poller_wants_output;
    uint64_t resumes;
    uint64_t id;
    struct monitor *monitor; /* NULL in tick mode */

    struct buffer output;
    size_t output_sent;
    bool is_blocked; /* the socket has not taken all of the output */
    struct sent_frames sent;
    size_t sent_since_look; /* for receipts */
    uint32_t next_sequence;
    uint64_t frames_written; /* over all sessions; a call's id is the count just after its frame */
    uint64_t frames_before_open, frames_received;

    bool wants_datagrams;
    struct socket_address datagram_address; /* if it is not that of the stream */
    struct path *path;                      /* NULL until rtid has offered one */
    struct site *site;                      /* NULL unless the federate has joined one */

    struct inbox inbox; /* callbacks, and refusals of one-way calls */
    struct filters filters;
    struct interruption interruption;
    uint32_t last_received;
    uint32_t last_handled;       /* the callback up to which all count as delivered */
    bool acknowledgement_wanted; /* by a delivery from rtid's lanes, which keep back the next until then */
    double acknowledged_at;
    size_t unacknowledged; /* bytes of callbacks since the last frame was written */

    struct awaited *awaited; /* a list of the answers that threads wait for */

    struct text loss; /* why it is lost */
};

/* Takes over both and asks for a session. Whatever an earlier one left in the inbox is dropped. */
bool session_open(struct session *session, struct stream stream, struct destination destination, double deadline);

/* Once rtid has answered all so far, and has said how long it waits after a cut. */
void session_allow_resumes(struct session *session, double timeout);

/* Says goodbye if that is still possible, and closes the socket. The inbox stays. */
void session_close(struct session *session, double deadline);
void session_free(struct session *session);

/* Forgets what rtid has said for one join. */
void session_forget_membership(struct session *session);
/* Wakes the down-call thread, whose timers have been held back. */
void session_resume_timers(struct session *session);

/* The first reason given is kept. */
__attribute__((format(printf, 2, 3))) void session_lose(struct session *session, const char *format, ...);
#define MALFORMED_CALLBACK "a callback is malformed, or too large for memory"
#define NO_ROOM_FOR_CALLBACKS "out of memory, with %zu bytes of callbacks queued"

/* Appends a frame to the output. Returns where its body must be written, or NULL when out of memory. */
static inline uint8_t *session_write(struct session *session, enum frame_type type, size_t body_size)
{
    size_t size = FRAME_HEADER_SIZE + body_size;
    if (!buffer_reserve(&session->output, size))
        return NULL;
    uint8_t *at = session->output.data + session->output.size;
    struct frame_header header = {(uint32_t)size, session->next_sequence, session->id, session->last_received, type};
    session->output.size += size;
    session->next_sequence = sequence_after(session->next_sequence);
    session->frames_written++;
    session->unacknowledged = 0;
    return frame_header_write(at, header);
}

/* The value that `frames_written` had just after the latest frame with this number. */
static inline uint64_t session_frame_id(const struct session *session, uint32_t sequence)
{
    return session->frames_written - ((session->next_sequence - 1 - sequence) & ~NO_SEQUENCE);
}

/* Sends the output, reading all the while so that rtid is never stuck on this end. */
void session_flush(struct session *session, double deadline);

/* The same in tick mode. In threaded mode it does not wait. */
void session_release(struct session *session);
/* Starts the output on its way, and does not wait in either mode. */
void session_nudge(struct session *session);

/* Sends what it can without waiting. Returns whether nothing is left. */
bool session_send_some(struct session *session);

/* Writes a response to `last_handled`, which stands for all callbacks up to it. */
void session_acknowledge(struct session *session);
void session_answer_callback(struct session *session, uint32_t sequence, enum callback_outcome outcome);
/* Between callbacks: sends one at once, unless the last has only just gone. */
void session_acknowledge_progress(struct session *session);

/* Fills in what a wait for these events of the stream must watch. Returns how many that is. */
nfds_t session_watch(const struct session *session, short events, struct pollfd watched[MOST_WATCHED]);

/* After a long wait in vain: cuts the connection if rtid's host has stopped answering. */
void session_check_delivery(struct session *session);

/* Reads what has come, without waiting. */
void session_take_arrivals(struct session *session);

/* Returns once the inbox has frames, the deadline has passed, a signal is caught or the session is lost. */
void session_await_callbacks(struct session *session, double deadline);

/* The same, but also returns once the output has gone. */
void session_await_room(struct session *session, double deadline);

/* Waits for the frame of this type that answers the one last written, and puts its body in `answer` unless that is
 * NULL. Missing the deadline loses the session. */
bool session_await_answer(struct session *session, enum frame_type type, struct buffer *answer, double deadline);

#endif
