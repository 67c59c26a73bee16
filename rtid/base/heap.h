/* Min-heaps on 64-bit keys. They start zeroed. */
#ifndef RTID_BASE_HEAP_H
#define RTID_BASE_HEAP_H

#include <stdbool.h>

#include "rtid/base/vec.h"

/* Embedded in an item whose key can change, or that can leave early. Starts zeroed. */
struct heap_node {
    uint32_t place; /* its index plus one, or 0 outside the heap */
};

struct heap_slot {
    uint64_t key;
    void *item;
};

/* Holds either nodes, through heap_set(), or plain items, through heap_push(). */
struct heap {
    VEC(struct heap_slot) slots;
    bool of_nodes;
};

void heap_push(struct heap *heap, uint64_t key, void *item);
/* Adds the node, or moves it. */
void heap_set(struct heap *heap, struct heap_node *node, uint64_t key);
/* Harmless on a node that is not in the heap. */
void heap_remove(struct heap *heap, struct heap_node *node);
/* The heap must not be empty. */
struct heap_slot heap_pop(struct heap *heap);
void heap_free(struct heap *heap);

/* UINT64_MAX if the heap is empty. */
static inline uint64_t heap_least_key(const struct heap *heap)
{
    return heap->slots.count ? heap->slots.items[0].key : UINT64_MAX;
}

static inline bool heap_has_key_up_to(const struct heap *heap, uint64_t key)
{
    return heap->slots.count && heap->slots.items[0].key <= key;
}

#endif
