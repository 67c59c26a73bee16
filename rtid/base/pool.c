#include "rtid/base/pool.h"

#include "rtid/base/memory.h"

/* Under AddressSanitizer nothing is kept, so that it sees every use after free. */
#ifdef __SANITIZE_ADDRESS__
enum { MOST_KEPT_BYTES = 0 };
#else
enum { MOST_KEPT_BYTES = 64 << 20 };
#endif

/* With malloc's word of overhead, these sizes fill its chunks exactly. */
enum { STEP = 16, OVERHEAD = sizeof(size_t), SIZE_CLASSES = 96 };

static struct spare {
    struct spare *next;
} * spares[SIZE_CLASSES];
static size_t kept_bytes;

static size_t size_class(size_t size)
{
    return (size + OVERHEAD + STEP - 1) / STEP;
}

void *pool_take(size_t size)
{
    size_t class = size_class(size);
    if (class >= SIZE_CLASSES || !spares[class])
        return allocate(class * STEP - OVERHEAD);
    struct spare *spare = spares[class];
    spares[class] = spare->next;
    kept_bytes -= class * STEP;
    return spare;
}

void pool_give(void *block, size_t size)
{
    size_t class = size_class(size);
    if (class >= SIZE_CLASSES || kept_bytes + class * STEP > MOST_KEPT_BYTES) {
        free(block);
        return;
    }
    struct spare *spare = block;
    spare->next = spares[class];
    spares[class] = spare;
    kept_bytes += class * STEP;
}

size_t pool_kept_bytes(void)
{
    return kept_bytes;
}

void pool_drain(void)
{
    for (struct spare **list = spares; list < spares + SIZE_CLASSES; list++)
        for (struct spare *spare; (spare = *list); free(spare))
            *list = spare->next;
    kept_bytes = 0;
}
