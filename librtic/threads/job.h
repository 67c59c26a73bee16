/* A frame that waits for a thread of the pool, and what it must stay in order with. */
#ifndef LIBRTIC_THREADS_JOB_H
#define LIBRTIC_THREADS_JOB_H

#include "librtic/inbox.h"

/* The jobs of a chain run one after the other. There is a subject chain for each object, and for each sender and
 * interaction class. */
enum chain { SUBJECT_CHAIN, TIMESTAMP_CHAIN, CAUSAL_CHAIN, CHAINS };

struct job {
    uint64_t subject;
    bool in_chain[CHAINS];
    bool barrier;      /* it follows all earlier jobs and precedes all later ones, so it is in no chain */
    bool prioritized;  /* rtid wants to hear when it has been handled */
    bool cancelled;    /* it keeps its place, but is not delivered */
    uint32_t priority; /* its own, or one that it has inherited */
    double arrived;
    uint32_t previous_callback; /* its sequence number */

    /* The rest is the agenda's. */
    uint64_t serial;
    struct job *earlier, *later;                /* among all unfinished jobs */
    struct job *before[CHAINS], *after[CHAINS]; /* its unfinished neighbours */
    struct job *last_barrier;                   /* before it, while that is unfinished */
    struct job *next_tail;                      /* in its bucket, while it ends its subject chain */
    struct job *next_raised;
    struct job **place, *left, *right; /* in its lane's heap; `place` is NULL unless it is there */

    uint8_t frame[];
};

/* Copies the frame. For free(); NULL without memory. */
struct job *job_new(const struct frame *frame, double arrived);

static inline size_t job_size(const struct job *job)
{
    return sizeof *job + frame_at(job->frame).header.size;
}

#endif
