#include "librtic/threads/receipts.h"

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
    if (job->prioritized && job->serial >= receipts->wanted)
        receipts->wanted = job->serial + 1;
    return receipts->wanted > receipts->given.jobs && !can_wait(receipts, agenda, job);
}

bool receipts_take(struct receipts *receipts, const struct agenda *agenda)
{
    if (receipts->wanted <= receipts->given.jobs)
        return false;
    const struct job *oldest = agenda->first;
    struct receipt due = oldest ? (struct receipt){oldest->serial, oldest->previous_callback}
                                : (struct receipt){agenda->added, receipts->last_added};
    if (due.jobs <= receipts->given.jobs)
        return false;
    receipts->given = due;
    return true;
}
