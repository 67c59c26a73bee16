/* What each thread that uses a connection has to itself. In tick mode there is one, in the connection. */
#ifndef LIBRTIC_CALLER_H
#define LIBRTIC_CALLER_H

#include "librtic/buffer.h"
#include "librtic/status.h"
#include "proto/arena.h"

/* Starts zeroed. */
struct caller {
    uint64_t last_call_id;
    size_t batch_depth;
    struct arena call_arena; /* the arguments and result of the current call */
    struct buffer answer;    /* the body of the frame that answered it */

    struct arena event_arena;   /* the current callback's, apart from the calls that it makes */
    struct buffer event_values; /* its array of attribute or parameter values */
    double event_arrived;       /* 0 if the clock has not been read for it */
    uint64_t progress_seen;     /* of the pool, by this thread's latest tick */

    struct text error;
};

void caller_free(struct caller *caller);

/* The callers of one connection's threads. Each is made on first use, and freed by its thread. NULL without memory. */
struct callers *callers_new(void);
void callers_end(struct callers *callers);
struct caller *callers_find(struct callers *callers);

#endif
