#include "rtid/time/event_queue.h"

#include <stdbool.h>

static bool precedes(const struct event *a, const struct event *b)
{
    if (a->at != b->at)
        return a->at < b->at;
    if (a->sender_rank != b->sender_rank)
        return *a->sender_rank < *b->sender_rank;
    return a->sequence < b->sequence;
}

void event_queue_push(struct event_queue *queue, struct event event)
{
    uint32_t at = queue->heap.count;
    vec_push(&queue->heap, event);
    struct event *events = queue->heap.items;
    for (; at > 0 && precedes(&event, &events[(at - 1) / 2]); at = (at - 1) / 2)
        events[at] = events[(at - 1) / 2];
    events[at] = event;
}

struct event event_queue_pop(struct event_queue *queue)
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

void event_queue_free(struct event_queue *queue)
{
    vec_free(&queue->heap);
}
