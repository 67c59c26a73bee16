#include "librtic/threads/agenda.h"

#include <stdlib.h>

#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

static bool precedes(const struct job *a, const struct job *b)
{
    return a->priority != b->priority ? a->priority > b->priority : a->serial < b->serial;
}

static void put(struct job **place, struct job *job)
{
    *place = job;
    if (job)
        job->place = place;
}

/* Joins two skew heaps at `place`. They need no memory of their own, so nothing here can fail. */
static void meld(struct job **place, struct job *a, struct job *b)
{
    while (a && b) {
        struct job *top = precedes(a, b) ? a : b;
        b = top == a ? b : a;
        a = top->right;
        put(place, top);
        put(&top->right, top->left);
        place = &top->left;
    }
    put(place, a ? a : b);
}

static void leave_heap(struct job *job)
{
    meld(job->place, job->left, job->right);
    job->place = NULL;
    job->left = job->right = NULL;
}

size_t agenda_lane_of(const struct agenda *agenda, uint32_t priority)
{
    size_t lane = agenda->lane_count - 1;
    while (lane > 0 && priority < agenda->least_priority[lane])
        lane--;
    return lane;
}

static void offer(struct agenda *agenda, struct job *job)
{
    bool held = job->barrier ? job->earlier != NULL : job->last_barrier != NULL;
    for (size_t chain = 0; chain < CHAINS; chain++)
        held |= job->before[chain] != NULL;
    if (held)
        return;
    struct job **heap = &agenda->ready[agenda_lane_of(agenda, job->priority)];
    meld(heap, *heap, job);
}

/* `raised` is a stack of the jobs whose own predecessors have yet to inherit. */
static void raise_to(struct agenda *agenda, struct job *job, uint32_t priority, struct job **raised)
{
    if (!job || job->priority >= priority)
        return;
    job->priority = priority;
    job->next_raised = *raised;
    *raised = job;
    if (job->place) {
        leave_heap(job);
        offer(agenda, job);
    }
}

static void pass_on_priority(struct agenda *agenda, struct job *raised)
{
    const uint32_t priority = raised->priority;
    while (raised) {
        struct job *job = raised;
        raised = job->next_raised;
        for (size_t chain = 0; chain < CHAINS; chain++)
            raise_to(agenda, job->before[chain], priority, &raised);
        raise_to(agenda, job->last_barrier, priority, &raised);
        if (job->barrier)
            for (struct job *earlier = job->earlier; earlier && !earlier->barrier; earlier = earlier->earlier)
                raise_to(agenda, earlier, priority, &raised);
    }
}

/* Where the last job of that chain is, or would be, pointed to. */
static struct job **tail_of(struct agenda *agenda, const struct job *job, size_t chain)
{
    if (chain != SUBJECT_CHAIN)
        return &agenda->tails[chain];
    struct job **tail = &agenda->subject_tails[job->subject * GOLDEN_RATIO >> (64 - TAIL_BITS)];
    while (*tail && (*tail)->subject != job->subject)
        tail = &(*tail)->next_tail;
    return tail;
}

static void join_chain(struct agenda *agenda, struct job *job, size_t chain)
{
    struct job **tail = tail_of(agenda, job, chain), *before = *tail;
    *tail = job;
    if (!before)
        return;
    job->before[chain] = before;
    before->after[chain] = job;
    if (chain == SUBJECT_CHAIN)
        job->next_tail = before->next_tail;
}

static void leave_chain(struct agenda *agenda, const struct job *job, size_t chain)
{
    struct job *after = job->after[chain];
    if (after) {
        after->before[chain] = NULL;
        offer(agenda, after);
    } else {
        *tail_of(agenda, job, chain) = chain == SUBJECT_CHAIN ? job->next_tail : NULL;
    }
}

void agenda_add(struct agenda *agenda, struct job *job)
{
    job->serial = agenda->added++;
    agenda->bytes += job_size(job);
    job->earlier = agenda->last;
    *(job->earlier ? &job->earlier->later : &agenda->first) = job;
    agenda->last = job;
    job->last_barrier = agenda->last_barrier;
    if (job->barrier)
        agenda->last_barrier = job;
    for (size_t chain = 0; chain < CHAINS; chain++)
        if (job->in_chain[chain])
            join_chain(agenda, job, chain);
    if (job->priority > 0)
        pass_on_priority(agenda, job);
    offer(agenda, job);
}

struct job *agenda_take(struct agenda *agenda, size_t lane)
{
    struct job *job = agenda->ready[lane];
    if (job)
        leave_heap(job);
    return job;
}

static void lift_barrier(struct agenda *agenda, const struct job *barrier)
{
    if (agenda->last_barrier == barrier)
        agenda->last_barrier = NULL;
    for (struct job *job = barrier->later; job && job->last_barrier == barrier; job = job->later) {
        job->last_barrier = NULL;
        offer(agenda, job);
    }
}

void agenda_finish(struct agenda *agenda, struct job *job)
{
    *(job->earlier ? &job->earlier->later : &agenda->first) = job->later;
    *(job->later ? &job->later->earlier : &agenda->last) = job->earlier;
    for (size_t chain = 0; chain < CHAINS; chain++)
        if (job->in_chain[chain])
            leave_chain(agenda, job, chain);
    if (job->barrier)
        lift_barrier(agenda, job);
    else if (job->later && job->later->barrier)
        offer(agenda, job->later);
    agenda->finished++;
    agenda->bytes -= job_size(job);
    free(job);
}

void agenda_free(struct agenda *agenda)
{
    for (struct job *job = agenda->first, *later; job; job = later) {
        later = job->later;
        free(job);
    }
}
