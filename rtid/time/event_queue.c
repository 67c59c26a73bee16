#include "rtid/time/event_queue.h"

#include <string.h>

/* Up to this far, shifting the run is cheaper than the heap. */
enum { NEAR_THE_END = 32 };

static void push_on_heap(struct event_queue *queue, struct event event)
{
    uint32_t at = queue->heap.count;
    vec_push(&queue->heap, event);
    struct event *events = queue->heap.items;
    for (; at > 0 && event_precedes(&event, &events[(at - 1) / 2]); at = (at - 1) / 2)
        events[at] = events[(at - 1) / 2];
    events[at] = event;
}

static struct event pop_from_heap(struct event_queue *queue)
{
    struct event *events = queue->heap.items;
    uint32_t count = --queue->heap.count, at = 0;
    struct event first = events[0], last = events[count];
    for (uint32_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && event_precedes(&events[child + 1], &events[child]);
        if (!event_precedes(&events[child], &last))
            break;
        events[at] = events[child];
    }
    events[at] = last;
    return first;
}

void event_queue_push(struct event_queue *queue, struct event event)
{
    uint32_t at = queue->run.count;
    if (at - queue->run_taken > NEAR_THE_END && event_precedes(&event, &queue->run.items[at - NEAR_THE_END])) {
        push_on_heap(queue, event);
        return;
    }
    vec_reserve(&queue->run, (size_t)queue->run.count + 1);
    queue->run.count++;
    struct event *run = queue->run.items;
    for (; at > queue->run_taken && event_precedes(&event, &run[at - 1]); at--)
        run[at] = run[at - 1];
    run[at] = event;
}

struct event event_queue_pop(struct event_queue *queue)
{
    if (queue->heap.count > 0 && event_queue_first(queue) == queue->heap.items)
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
