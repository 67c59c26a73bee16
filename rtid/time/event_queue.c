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

struct event event_queue_pop_from_heap(struct event_queue *queue)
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

static void make_room(struct event_queue *queue)
{
    uint32_t left = queue->run.count - queue->run_taken;
    /* Moving no more than has been taken keeps the cost per event constant. */
    if (left > 0 && left <= queue->run_taken) {
        memmove(queue->run.items, queue->run.items + queue->run_taken, left * sizeof *queue->run.items);
        queue->run.count = left;
        queue->run_taken = 0;
    }
    vec_reserve(&queue->run, (size_t)queue->run.count + 1);
}

/* The event precedes `run[high]`. */
static uint32_t first_after(const struct event *run, uint32_t low, uint32_t high, const struct event *event)
{
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (event_precedes(event, &run[middle]))
            high = middle;
        else
            low = middle + 1;
    }
    return high;
}

void event_queue_push(struct event_queue *queue, const struct event *event)
{
    if (queue->run.count == queue->run.capacity)
        make_room(queue);
    struct event *run = queue->run.items;
    uint32_t count = queue->run.count, low = queue->run_taken, at = count;
    if (at > low && event_precedes(event, &run[at - 1])) {
        if (at - low > NEAR_THE_END) {
            low = at - NEAR_THE_END;
            if (event_precedes(event, &run[low])) {
                push_on_heap(queue, *event);
                return;
            }
        }
        at = first_after(run, low, at - 1, event);
        memmove(&run[at + 1], &run[at], (count - at) * sizeof *run);
    }
    run[at] = *event;
    queue->run.count++;
}

void event_queue_free(struct event_queue *queue)
{
    vec_free(&queue->run);
    vec_free(&queue->heap);
}
