#include "librtic/threads/receipts.h"

#include "librtic/deadline.h"

/* Longer than the queueing that rtid tolerates, so that it does not widen its window in answer. */
#define STUCK_SECONDS 2e-3

enum { MOST_JOBS_TO_PASS = 256 };

void receipts_note_added(struct receipts *receipts, struct job *job)
{
    struct frame_header header = frame_at(job->frame).header;
    job->previous_callback = receipts->last_added;
    if (header.type == FRAME_CALLBACK)
        receipts->last_added = header.sequence;
}

/* While plenty of work as urgent is left, jobs share an acknowledgement, which wakes three threads. */
static bool can_wait(const struct receipts *receipts, const struct agenda *agenda, const struct job *job)
{
    return job == agenda->first && job->later && job->priority <= job->later->priority &&
           job->serial + 1 < receipts->given.jobs + (agenda->added - agenda->finished - 1) / 2;
}

bool receipts_note_finished(struct receipts *receipts, const struct agenda *agenda, const struct job *job)
{
    if (job->prioritized && job->serial >= receipts->overtaker.jobs)
        receipts->overtaker = (struct receipt){job->serial + 1, frame_at(job->frame).header.sequence};
    return receipts->overtaker.jobs > receipts->given.jobs && !can_wait(receipts, agenda, job);
}

bool receipts_take(struct receipts *receipts, const struct agenda *agenda)
{
    if (receipts->overtaker.jobs <= receipts->given.jobs)
        return false;
    const struct job *oldest = agenda->first;
    struct receipt due = oldest ? (struct receipt){oldest->serial, oldest->previous_callback}
                                : (struct receipt){agenda->added, receipts->last_added};
    if (due.jobs >= receipts->overtaker.jobs || agenda->added - agenda->finished > MOST_JOBS_TO_PASS) {
        receipts->overdue_at = 0;
    } else if (receipts->overdue_at == 0 || receipts->oldest != due.jobs) {
        receipts->oldest = due.jobs;
        receipts->overdue_at = deadline_after(STUCK_SECONDS);
    } else if (seconds_until(receipts->overdue_at) <= 0) {
        receipts->overdue_at = 0;
        due = receipts->overtaker;
    }
    if (due.jobs <= receipts->given.jobs)
        return false;
    receipts->given = due;
    return true;
}
