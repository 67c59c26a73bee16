#include "rtid/time/event_queue.h"

#include <stdbool.h>
#include <string.h>

static bool precedes(const struct event *a, const struct event *b)
{
    if (a->at != b->at)
        return a->at < b->at;
    if (a->sender_rank != b->sender_rank)
        return *a->sender_rank < *b->sender_rank;
    return a->sequence < b->sequence;
}

static void push_on_heap(struct event_queue *queue, struct event event)
{
    uint32_t at = queue->heap.count;
    vec_push(&queue->heap, event);
    struct event *events = queue->heap.items;
    for (; at > 0 && precedes(&event, &events[(at - 1) / 2]); at = (at - 1) / 2)
        events[at] = events[(at - 1) / 2];
    events[at] = event;
}

static struct event pop_from_heap(struct event_queue *queue)
{
    struct event *events = queue->heap.items;
    uint32_t count = --queue->heap.count, at = 0;
    struct event first = events[0], last = events[count];
    for (uint32_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && precedes(&events[child + 1], &events[child]);
        if (!precedes(&events[child], &last))
            break;
        events[at] = events[child];
    }
    events[at] = last;
    return first;
}

static const struct event *first_in_run(const struct event_queue *queue)
{
    return queue->run_taken < queue->run.count ? &queue->run.items[queue->run_taken] : NULL;
}

void event_queue_push(struct event_queue *queue, struct event event)
{
    if (first_in_run(queue) && precedes(&event, &queue->run.items[queue->run.count - 1]))
        push_on_heap(queue, event);
    else
        vec_push(&queue->run, event);
}

const struct event *event_queue_first(const struct event_queue *queue)
{
    const struct event *in_run = first_in_run(queue);
    return queue->heap.count > 0 && (!in_run || precedes(queue->heap.items, in_run)) ? queue->heap.items : in_run;
}

struct event event_queue_pop(struct event_queue *queue)
{
    if (event_queue_first(queue) != first_in_run(queue))
        return pop_from_heap(queue);
    struct event first = queue->run.items[queue->run_taken++];
    uint32_t left = queue->run.count - queue->run_taken;
    /* Moving no more than has been taken keeps the cost per event constant. */
    if (left <= queue->run_taken) {
        memmove(queue->run.items, queue->run.items + queue->run_taken, left * sizeof first);
        queue->run.count = left;
        queue->run_taken = 0;
    }
    return first;
}

void event_queue_free(struct event_queue *queue)
{
    vec_free(&queue->run);
    vec_free(&queue->heap);
}
