/* Resuming a session whose connection has been cut. It goes in steps that never wait, paced by a timer, which is
 * watched in place of the stream. Meanwhile the session stays open, and its output is blocked. */
#ifndef LIBRTIC_RESUME_H
#define LIBRTIC_RESUME_H

#include "librtic/buffer.h"
#include "librtic/stream.h"
#include "proto/frame.h"

enum { RESUME_FRAME_SIZE = FRAME_HEADER_SIZE + 2 * sizeof(uint32_t) };

struct resumption {
    double timeout; /* as rtid has given it; 0 if a cut loses the session */
    bool is_cut;
    int timer; /* -1 until the first cut */
    double cut_at, last_step, next_attempt;
    double waited;         /* for this attempt */
    struct stream attempt; /* its `fd` is -1 between two */
    uint8_t request[RESUME_FRAME_SIZE];
    size_t request_sent;
    struct buffer answer; /* the status, and whatever has come with it */
    struct text cause;
};

struct session;

/* The stream has failed. Begins to resume, or loses the session. */
void resume_begin(struct session *session, const char *cause);
/* For a session that is cut. Does what can be done now; it may resume or lose the session. */
void resume_step(struct session *session);
/* Ends any attempt, and wakes whoever watches the timer. */
void resume_stop(struct session *session);
void resume_free(struct session *session);

#endif
