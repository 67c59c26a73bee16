/* Allocation for rtid. None of these returns NULL: limits keep federates from exhausting memory, and past that
 * there is no state that rtid could safely go on in, so it says so and stops. */
#ifndef RTID_BASE_MEMORY_H
#define RTID_BASE_MEMORY_H

#include <stddef.h>
#include <stdlib.h>

#define container_of(pointer, type, member) ((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

_Noreturn void out_of_memory(void);

/* Passes on the result of some other allocator. */
static inline void *allocated(void *memory)
{
    if (!memory)
        out_of_memory();
    return memory;
}

static inline void *allocate(size_t size)
{
    return allocated(malloc(size ? size : 1));
}

static inline void *allocate_zeroed(size_t count, size_t size)
{
    return allocated(calloc(count ? count : 1, size));
}

static inline void *reallocate(void *memory, size_t count, size_t size)
{
    return allocated(reallocarray(memory, count ? count : 1, size));
}

/* By default glibc gives a burst's memory back at once, and the next burst pays a fault for each page. */
void keep_freed_memory_at_hand(void);
/* Also what lies between blocks in use, which glibc would keep for ever. */
void give_back_freed_memory(void);

char *copy_text(const char *text);
char *format_text(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
