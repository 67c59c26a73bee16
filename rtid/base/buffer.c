#include "rtid/base/buffer.h"

#include <string.h>

#include "rtid/base/memory.h"

enum { SMALLEST_CAPACITY = 1024, LARGEST_IDLE_CAPACITY = 2 << 20, LARGEST_SPARSE_CAPACITY = 8 << 20 };

void buffer_make_room(struct buffer *buffer, size_t size)
{
    size_t held = buffer_size(buffer);
    /* Moving no more than has been consumed keeps the cost per byte constant. */
    if (buffer->begin > 0 && buffer->begin >= held) {
        memmove(buffer->data, buffer->data + buffer->begin, held);
        buffer->begin = 0;
        buffer->end = held;
    }
    if (size <= buffer->capacity - buffer->end)
        return;
    size_t doubled = buffer->capacity ? buffer->capacity * 2 : SMALLEST_CAPACITY;
    buffer->capacity = buffer->end + size > doubled ? buffer->end + size : doubled;
    buffer->data = reallocate(buffer->data, buffer->capacity, 1);
}

static void shrink(struct buffer *buffer)
{
    struct buffer small = {0};
    memcpy(buffer_extend(&small, buffer_size(buffer)), buffer_front(buffer), buffer_size(buffer));
    buffer_free(buffer);
    *buffer = small;
}

void buffer_consume(struct buffer *buffer, size_t size)
{
    buffer->begin += size;
    if (buffer->begin < buffer->end) {
        if (buffer->capacity > LARGEST_SPARSE_CAPACITY && buffer_size(buffer) < buffer->capacity / 16)
            shrink(buffer);
        return;
    }
    if (buffer->capacity > LARGEST_IDLE_CAPACITY)
        buffer_free(buffer);
    buffer->begin = buffer->end = 0;
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}
