/* The datagram path to and from rtid. A session has one only after rtid has offered it, which it does when the federate
 * first has to do with something best-effort. Nothing here waits. */
#ifndef LIBRTIC_PATH_H
#define LIBRTIC_PATH_H

#include "librtic/routes.h"
#include "librtic/session.h"
#include "proto/intake.h"

enum { PATH_BATCH = 16 };

struct path_counters {
    uint64_t datagrams_sent, datagrams_received, duplicates_dropped, stale_dropped, overflow_dropped, site_reflections;
};

struct path {
    enum { PATH_CLOSED, PATH_PROVING, PATH_OPEN } state;
    struct token token;
    int socket;
    int timer; /* readable when the next hello is due */
    unsigned hellos;
    double next_hello, next_look;
    bool has_signalled; /* a frame has been written that should not wait for the federate's next call */

    struct routes routes;
    struct packer packer;
    uint64_t followed;                /* the latest datagram that call_follow_datagrams() has waited for */
    uint64_t barrier, barrier_pushed; /* counts of frames: see path_raise_barrier() */

    struct intake intake;
    struct buffer ready; /* callbacks as frames, on their way to the inbox */
    uint8_t input[PATH_BATCH][LARGEST_DATAGRAM + 1];

    struct path_counters counters;
};

/* Negotiating and sending, in path.c. All but the first two are for a session that has a path. */

void path_take_signal(struct session *session, byte_span arguments);
void path_free(struct session *session);

void path_take_challenge(struct session *session, uint64_t challenge);
void path_repeat_hello(struct session *session);

/* Whether datagrams can be sent. It gets on with negotiating even if the federate never ticks. */
bool path_is_usable(struct session *session);
/* Returns where the arguments of a one-way call must be written, or NULL if it must go by the stream. */
uint8_t *path_write(struct session *session, enum call_number number, size_t size);
/* rtid is to serve no later datagram before the frame that was written last. */
void path_raise_barrier(struct session *session);
/* Sends the datagram that is being filled. */
void path_flush(struct session *session);

/* Receiving, in path_input.c. */

/* Takes a datagram's records, however it came. May change them. */
void path_take_records(struct session *session, byte_span records);
/* Reads the socket. Returns whether there are callbacks for path_open_gap() to queue. */
bool path_receive(struct session *session);
/* Queues them, and makes room behind the inbox's queue for all that are held back. Returns the size of that room. */
size_t path_open_gap(struct session *session);
/* Queues, in that room, those that were waiting for the latest frame. */
void path_release_held(struct session *session);

/* Sees each callback from the stream, and may shorten it. Returns whether anything is left for a tick. */
bool path_screen_callback(struct session *session, struct frame *frame);
/* rtid has answered this call. */
void path_note_answer(struct session *session, enum call_number number);
void path_end_membership(struct session *session);

/* Spares a session without a path the opening of other callbacks. */
static inline bool may_be_path_signal(const struct frame *frame)
{
    return frame->body.len >= 2 && frame->body.data[1] == FIELD_TAG(CALLBACK_SIGNAL_PATH) >> VARINT_BITS;
}

#endif
