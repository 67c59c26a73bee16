/* Reading a rope as a socket would. */
#ifndef TESTS_SUPPORT_OUTBOX_H
#define TESTS_SUPPORT_OUTBOX_H

#include "rtid/base/rope.h"

/* Copies its first `size` bytes to `to`, and leaves it as it is. */
static inline byte_span copy_front(const struct rope *rope, uint8_t *to, size_t size)
{
    for (size_t done = 0; done < size;) {
        byte_span run = done == 0 ? rope_front(rope) : rope_run_from(rope, done);
        run.len = run.len < size - done ? run.len : size - done;
        span_copy(to + done, run);
        done += run.len;
    }
    return span_of(to, size);
}

#endif
