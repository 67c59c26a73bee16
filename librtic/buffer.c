#include "librtic/buffer.h"

#include <stdlib.h>

enum { SMALLEST_CAPACITY = 256, LARGEST_KEPT_CAPACITY = 4 << 20 };

bool buffer_grow(struct buffer *buffer, size_t room)
{
    if (room > SIZE_MAX / 2 - buffer->size)
        return false;
    size_t capacity = buffer->capacity ? buffer->capacity : SMALLEST_CAPACITY;
    while (capacity < buffer->size + room)
        capacity *= 2;
    uint8_t *data = realloc(buffer->data, capacity);
    if (!data)
        return false;
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

bool buffer_append(struct buffer *buffer, byte_span bytes)
{
    if (bytes.len == 0)
        return true;
    if (!buffer_reserve(buffer, bytes.len))
        return false;
    span_copy(buffer->data + buffer->size, bytes);
    buffer->size += bytes.len;
    return true;
}

void buffer_clear(struct buffer *buffer)
{
    if (buffer->capacity > LARGEST_KEPT_CAPACITY)
        buffer_free(buffer);
    buffer->size = 0;
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}
