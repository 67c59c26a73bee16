#include "proto/boxed.h"

Hla__HandleSet *box_handle_set(struct arena *arena, const uint32_t *handles, size_t count)
{
    Hla__HandleSet *set = arena_alloc(arena, sizeof *set);
    byte_span *boxes = arena_alloc(arena, count * sizeof *boxes);
    uint8_t *storage = arena_alloc(arena, count * BOXED_HANDLE_SIZE);
    if (!set || !boxes || !storage)
        return NULL;
    for (size_t i = 0; i < count; i++)
        boxes[i] = box_handle(storage + i * BOXED_HANDLE_SIZE, handles[i]);
    hla__handle_set__init(set);
    set->n_handles = count;
    set->handles = boxes;
    return set;
}
