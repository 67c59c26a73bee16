/* Small blocks that are freed and wanted again at a high rate, such as messages and the versions of regions.
 *
 * They are freed by the thousand when time advances, which overflows malloc's own caches. The pool keeps them by size,
 * up to a limit, and gives the rest back. */
#ifndef RTID_BASE_POOL_H
#define RTID_BASE_POOL_H

#include <stddef.h>

void *pool_take(size_t size);
/* `size` is what was asked for. */
void pool_give(void *block, size_t size);
size_t pool_kept_bytes(void);
/* Frees all that is kept. */
void pool_drain(void);

#endif
