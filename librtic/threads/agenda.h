/* The unfinished jobs, and which of them may run now. It knows nothing of threads. */
#ifndef LIBRTIC_THREADS_AGENDA_H
#define LIBRTIC_THREADS_AGENDA_H

#include "librtic/threads/job.h"

enum { MOST_LANES = 64, TAIL_BITS = 12 };

/* Starts zeroed, but for the lanes. */
struct agenda {
    size_t lane_count;
    uint32_t least_priority[MOST_LANES];
    struct job *ready[MOST_LANES]; /* heaps of the jobs that wait for a thread only */

    struct job *first, *last, *last_barrier;
    struct job *tails[CHAINS]; /* but for subject chains, which are hashed */
    struct job *subject_tails[1 << TAIL_BITS];
    uint64_t added, finished;
    size_t bytes;
};

size_t agenda_lane_of(const struct agenda *agenda, uint32_t priority);

/* Takes the job over. All that it must wait for inherits its priority. */
void agenda_add(struct agenda *agenda, struct job *job);

/* The lane's most urgent job that may run, the oldest among equals; or NULL. It holds others back until it is finished.
 */
struct job *agenda_take(struct agenda *agenda, size_t lane);

/* Frees a job that has been taken. */
void agenda_finish(struct agenda *agenda, struct job *job);

/* Frees all jobs. The agenda is not used afterwards. */
void agenda_free(struct agenda *agenda);

#endif
