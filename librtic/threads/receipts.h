/* Which callback the pool acknowledges to rtid's lanes, and when.
 *
 * An acknowledgement stands for all earlier callbacks, and rtid answers it with more of them. So it normally names the
 * last before the oldest that is unfinished. But while that one is stuck, the urgent ones that overtake it must be
 * acknowledged, or rtid would send no more of them. Each time, less urgent ones come too, so there is a limit. */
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
    uint32_t last_added;      /* the sequence number of the newest callback */
    struct receipt given;     /* to rtid */
    struct receipt overtaker; /* up to the newest finished callback that asks for one */
    uint64_t oldest;          /* the serial of the oldest unfinished job, when the wait for it began */
    double overdue_at;        /* the end of that wait, or 0 */
};

void receipts_note_added(struct receipts *receipts, struct job *job);
/* Before the agenda frees it. Returns whether there is news for receipts_take(). */
bool receipts_note_finished(struct receipts *receipts, const struct agenda *agenda, const struct job *job);

/* Returns whether `given` has moved on, and must be sent. If not, it need not be asked before `overdue_at`. */
bool receipts_take(struct receipts *receipts, const struct agenda *agenda);

#endif
