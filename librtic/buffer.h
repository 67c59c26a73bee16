/* Bytes that grow at the end. Starts zeroed. */
#ifndef LIBRTIC_BUFFER_H
#define LIBRTIC_BUFFER_H

#include <stdbool.h>

#include "proto/bytes.h"

struct buffer {
    uint8_t *data;
    size_t size, capacity;
};

bool buffer_grow(struct buffer *buffer, size_t room);

/* Makes room for that many more bytes, which may move the data. Fails when out of memory, changing nothing. */
static inline bool buffer_reserve(struct buffer *buffer, size_t room)
{
    return room <= buffer->capacity - buffer->size || buffer_grow(buffer, room);
}

bool buffer_append(struct buffer *buffer, byte_span bytes);

/* Empties it, and gives the memory back if a burst has made it large. */
void buffer_clear(struct buffer *buffer);
void buffer_free(struct buffer *buffer);

#endif
