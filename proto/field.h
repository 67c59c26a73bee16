/* Protobuf fields, read and written directly. This is for envelopes, which as 178-way messages would cost protobuf-c
 * ten times as much as the call inside, and for the few messages that carry a federation's data or move its regions.
 * Those are read in place, with no copy of their values. */
#ifndef PROTO_FIELD_H
#define PROTO_FIELD_H

#include <stdbool.h>

#include "proto/bytes.h"

enum { WIRE_TYPE_BITS = 3, WIRE_TYPE_MASK = 7, VARINT_MORE = 0x80, VARINT_BITS = 7 };

/* The first byte of a field numbered below 16. */
#define FIELD_TAG(number) ((number) << WIRE_TYPE_BITS | PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED)

static inline size_t varint_size(uint64_t value)
{
    size_t size = 1;
    for (; value >= VARINT_MORE; value >>= VARINT_BITS)
        size++;
    return size;
}

static inline uint8_t *varint_write(uint8_t *at, uint64_t value)
{
    for (; value >= VARINT_MORE; value >>= VARINT_BITS)
        *at++ = (uint8_t)(value | VARINT_MORE);
    *at++ = (uint8_t)value;
    return at;
}

/* Takes a varint off the front of `rest`. */
static inline bool varint_take(byte_span *rest, uint64_t *value)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < rest->len && i * VARINT_BITS < 64; i++) {
        sum |= (uint64_t)(rest->data[i] & ~VARINT_MORE) << (i * VARINT_BITS);
        if (rest->data[i] < VARINT_MORE) {
            *rest = span_after(*rest, i + 1);
            *value = sum;
            return true;
        }
    }
    return false;
}

/* The size of a whole field whose content has `size` bytes. */
static inline size_t field_size(uint32_t number, size_t size)
{
    return varint_size(FIELD_TAG((uint64_t)number)) + varint_size(size) + size;
}

/* Writes the tag and length. Returns where the content goes. */
static inline uint8_t *field_begin(uint8_t *at, uint32_t number, size_t size)
{
    return varint_write(varint_write(at, FIELD_TAG((uint64_t)number)), size);
}

static inline size_t number_field_size(uint32_t number, uint32_t value)
{
    return varint_size(number << WIRE_TYPE_BITS) + varint_size(value);
}

/* Each writer returns the end of the field. */
static inline uint8_t *write_number_field(uint8_t *at, uint32_t number, uint32_t value)
{
    return varint_write(varint_write(at, number << WIRE_TYPE_BITS), value);
}

static inline uint8_t *write_bytes_field(uint8_t *at, uint32_t number, byte_span content)
{
    return span_copy(field_begin(at, number, content.len), content);
}

/* A field of any wire type. What does not apply to its type is zero. */
struct field {
    uint32_t number;
    uint32_t value; /* of a varint, cut to 32 bits as protobuf does */
    byte_span content;
};

ALWAYS_INLINE bool long_field_take(byte_span *rest, struct field *field)
{
    uint64_t tag, value = 0, size = 0;
    if (!varint_take(rest, &tag) || tag > UINT32_MAX)
        return false;
    unsigned type = tag & WIRE_TYPE_MASK;
    if (type == PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED || type == PROTOBUF_C_WIRE_TYPE_VARINT) {
        if (!varint_take(rest, type == PROTOBUF_C_WIRE_TYPE_VARINT ? &value : &size))
            return false;
    } else if (type == PROTOBUF_C_WIRE_TYPE_64BIT || type == PROTOBUF_C_WIRE_TYPE_32BIT) {
        size = type == PROTOBUF_C_WIRE_TYPE_64BIT ? sizeof(uint64_t) : sizeof(uint32_t);
    } else {
        return false;
    }
    if (size > rest->len)
        return false;
    *field = (struct field){(uint32_t)(tag >> WIRE_TYPE_BITS), (uint32_t)value, span_of(rest->data, size)};
    *rest = span_after(*rest, size);
    return true;
}

/* Takes a field off the front of `rest`. Most are bytes, with one byte of tag and one of length. */
ALWAYS_INLINE bool any_field_take(byte_span *rest, struct field *field)
{
    const uint8_t *at = rest->data;
    if (rest->len < 2 || (at[0] & (VARINT_MORE | WIRE_TYPE_MASK)) != PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED ||
        at[1] >= VARINT_MORE || at[1] > rest->len - 2)
        return long_field_take(rest, field);
    *field = (struct field){.number = at[0] >> WIRE_TYPE_BITS, .content = span_of(at + 2, at[1])};
    *rest = span_after(*rest, 2 + field->content.len);
    return true;
}

/* Takes a field off the front of `rest`. Fails if it is cut short or of another wire type. */
ALWAYS_INLINE bool field_take(byte_span *rest, uint32_t *number, byte_span *content)
{
    struct field field;
    if (rest->len == 0 || (rest->data[0] & WIRE_TYPE_MASK) != PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED ||
        !any_field_take(rest, &field))
        return false;
    *number = field.number;
    *content = field.content;
    return true;
}

/* The content of the first field with this number, or nothing. */
static inline byte_span field_find(byte_span message, uint32_t number)
{
    for (struct field field; message.len > 0 && any_field_take(&message, &field);)
        if (field.number == number)
            return field.content;
    return (byte_span){0};
}

/* An envelope is exactly one field. */
static inline bool envelope_open(byte_span envelope, uint32_t *number, byte_span *content)
{
    return field_take(&envelope, number, content) && envelope.len == 0;
}

#endif
