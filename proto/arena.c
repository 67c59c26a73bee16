#include "proto/arena.h"

#include <stdlib.h>

/* For a fuzzer each allocation is a block of its own, so that AddressSanitizer sees its end and its use after a reset.
 */
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { SHARES_BLOCKS = 0, SMALLEST_BLOCK = 0, LARGEST_KEPT_BLOCK = 0 };
#else
enum { SHARES_BLOCKS = 1, SMALLEST_BLOCK = 4096, LARGEST_KEPT_BLOCK = 1 << 20 };
#endif

struct arena_block {
    struct arena_block *older;
    size_t size;
    uint64_t data[];
};

static void start_block(struct arena *arena, struct arena_block *block)
{
    arena->newest = block;
    arena->next = (uint8_t *)block->data;
    arena->left = block->size;
    arena->size += block->size;
}

void *arena_alloc_in_new_block(struct arena *arena, size_t size)
{
    if (size > SIZE_MAX / 4)
        return NULL;
    size_t used = (size + alignof(uint64_t) - 1) & ~(alignof(uint64_t) - 1);
    size_t block_size = used + (arena->size > SMALLEST_BLOCK ? arena->size : SMALLEST_BLOCK);
    if (!SHARES_BLOCKS)
        block_size = used = size;
    if (arena->limit != 0 && arena->size + block_size > arena->limit)
        return NULL;
    struct arena_block *block = malloc(sizeof *block + block_size);
    if (!block)
        return NULL;
    *block = (struct arena_block){.older = arena->newest, .size = block_size};
    start_block(arena, block);
    arena->next += used;
    arena->left -= used;
    return block->data;
}

static void free_blocks(struct arena_block *block)
{
    while (block) {
        struct arena_block *older = block->older;
        free(block);
        block = older;
    }
}

void arena_reset_blocks(struct arena *arena)
{
    struct arena_block *kept = arena->newest;
    if (!kept || kept->size > LARGEST_KEPT_BLOCK) {
        arena_free(arena);
        return;
    }
    free_blocks(kept->older);
    kept->older = NULL;
    arena->size = 0;
    start_block(arena, kept);
    arena->kept = arena->next;
    arena->kept_size = arena->size;
}

void arena_free(struct arena *arena)
{
    free_blocks(arena->newest);
    *arena = (struct arena){.limit = arena->limit};
}

static void *allocate(void *arena, size_t size)
{
    return arena_alloc(arena, size);
}

static void keep(void *arena, void *memory)
{
    (void)arena;
    (void)memory;
}

void *arena_unpack(struct arena *arena, const ProtobufCMessageDescriptor *type, byte_span encoded)
{
    ProtobufCAllocator allocator = {.alloc = allocate, .free = keep, .allocator_data = arena};
    return protobuf_c_message_unpack(type, &allocator, encoded.len, encoded.data);
}
