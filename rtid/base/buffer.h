/* A queue of bytes in one piece of memory. Starts zeroed. */
#ifndef RTID_BASE_BUFFER_H
#define RTID_BASE_BUFFER_H

#include <stddef.h>
#include <stdint.h>

struct buffer {
    uint8_t *data;
    size_t begin, end, capacity;
};

static inline size_t buffer_size(const struct buffer *buffer)
{
    return buffer->end - buffer->begin;
}

static inline uint8_t *buffer_front(const struct buffer *buffer)
{
    return buffer->data ? buffer->data + buffer->begin : (uint8_t *)"";
}

void buffer_make_room(struct buffer *buffer, size_t size);

/* Adds `size` bytes, more than none, for the caller to fill before the buffer is next changed. */
static inline uint8_t *buffer_extend(struct buffer *buffer, size_t size)
{
    if (size > buffer->capacity - buffer->end)
        buffer_make_room(buffer, size);
    if (!buffer->data) /* for the static analyzer */
        __builtin_unreachable();
    buffer->end += size;
    return buffer->data + buffer->end - size;
}

/* May move what is left. */
void buffer_consume(struct buffer *buffer, size_t size);
void buffer_free(struct buffer *buffer);

#endif
