/* Memory that is handed out by moving a pointer, and taken back all at once. Messages are decoded into it. */
#ifndef PROTO_ARENA_H
#define PROTO_ARENA_H

#include <stdalign.h>

#include "proto/bytes.h"

/* Starts zeroed. */
struct arena {
    struct arena_block *newest;
    uint8_t *next;
    size_t left;      /* in the newest block */
    size_t size;      /* of all blocks */
    uint8_t *kept;    /* the block that the last reset left, */
    size_t kept_size; /* and its size */
    size_t limit;     /* on `size`; 0 for none */
};

void *arena_alloc_in_new_block(struct arena *arena, size_t size);

/* Returns uninitialized memory, or NULL past the limit or when malloc fails. A size of 0 is allowed. */
static inline void *arena_alloc(struct arena *arena, size_t size)
{
    if (size >= arena->left)
        return arena_alloc_in_new_block(arena, size);
    size = (size + alignof(uint64_t) - 1) & ~(alignof(uint64_t) - 1);
    void *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

void arena_reset_blocks(struct arena *arena);

/* Takes everything back, and keeps one block of moderate size for what follows. */
static inline void arena_reset(struct arena *arena)
{
    if (arena->size != arena->kept_size) {
        arena_reset_blocks(arena);
        return;
    }
    arena->next = arena->kept;
    arena->left = arena->kept_size;
}

void arena_free(struct arena *arena);

/* Returns NULL if `encoded` is malformed or does not fit. */
void *arena_unpack(struct arena *arena, const ProtobufCMessageDescriptor *type, byte_span encoded);

#endif
