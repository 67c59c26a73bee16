/* Which callback the pool acknowledges to rtid's lanes, and when.
 *
 * An acknowledgement stands for all earlier callbacks, and rtid answers it with more of them. So it names the
 * last before the oldest that is unfinished. One that overtakes it is acknowledged by itself, out of turn, so that
 * rtid goes on sending urgent ones however long a callback is stuck. */
#ifndef LIBRTIC_THREADS_RECEIPTS_H
#define LIBRTIC_THREADS_RECEIPTS_H

#include "librtic/threads/agenda.h"

/* That many jobs, of which the last callback has this sequence number. */
struct receipt {
    uint64_t jobs;
    uint32_t sequence;
};

/* Starts zeroed. */
struct receipts {
    uint32_t last_added;  /* the sequence number of the newest callback */
    struct receipt given; /* to rtid */
    uint64_t wanted;      /* the jobs up to the newest finished callback that asks for one */
};

void receipts_note_added(struct receipts *receipts, struct job *job);
/* Before the agenda frees it. Returns whether there is news for receipts_take(). */
bool receipts_note_finished(struct receipts *receipts, const struct agenda *agenda, const struct job *job);

/* Returns whether `given` has moved on, and must be sent. */
bool receipts_take(struct receipts *receipts, const struct agenda *agenda);

#endif
