#include "rtid/base/heap.h"

static void put(struct heap *heap, uint32_t at, struct heap_slot slot)
{
    heap->slots.items[at] = slot;
    if (heap->of_nodes)
        ((struct heap_node *)slot.item)->place = at + 1;
}

/* Puts `slot` into the gap at `at`, or as far above or below it as its key requires. */
static void settle(struct heap *heap, uint32_t at, struct heap_slot slot)
{
    const struct heap_slot *slots = heap->slots.items;
    for (; at > 0 && slot.key < slots[(at - 1) / 2].key; at = (at - 1) / 2)
        put(heap, at, slots[(at - 1) / 2]);
    for (uint32_t child; (child = 2 * at + 1) < heap->slots.count; at = child) {
        child += child + 1 < heap->slots.count && slots[child + 1].key < slots[child].key;
        if (slots[child].key >= slot.key)
            break;
        put(heap, at, slots[child]);
    }
    put(heap, at, slot);
}

static struct heap_slot take(struct heap *heap, uint32_t at)
{
    struct heap_slot taken = heap->slots.items[at];
    if (at != --heap->slots.count)
        settle(heap, at, heap->slots.items[heap->slots.count]);
    if (heap->of_nodes)
        ((struct heap_node *)taken.item)->place = 0;
    return taken;
}

void heap_push(struct heap *heap, uint64_t key, void *item)
{
    vec_reserve(&heap->slots, (size_t)heap->slots.count + 1);
    settle(heap, heap->slots.count++, (struct heap_slot){key, item});
}

void heap_set(struct heap *heap, struct heap_node *node, uint64_t key)
{
    heap->of_nodes = true;
    if (node->place == 0)
        heap_push(heap, key, node);
    else if (heap->slots.items[node->place - 1].key != key)
        settle(heap, node->place - 1, (struct heap_slot){key, node});
}

void heap_remove(struct heap *heap, struct heap_node *node)
{
    if (node->place != 0)
        take(heap, node->place - 1);
}

struct heap_slot heap_pop(struct heap *heap)
{
    return take(heap, 0);
}

void heap_free(struct heap *heap)
{
    vec_free(&heap->slots);
}
