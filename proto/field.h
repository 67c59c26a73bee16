/* Protobuf fields, read and written directly. This is for envelopes, which as 178-way messages would cost protobuf-c
 * ten times as much as the call inside, and for the few messages that carry a federation's data or move its regions.
 * Those are read in place, with no copy of their values. */
#ifndef PROTO_FIELD_H
#define PROTO_FIELD_H

#include <stdbool.h>

#include "proto/bytes.h"

enum { WIRE_TYPE_BITS = 3, WIRE_TYPE_MASK = 7, VARINT_MORE = 0x80, VARINT_BITS = 7, LONGEST_VARINT = 10 };

/* The first byte of a field numbered below 16. */
#define FIELD_TAG(number) ((number) << WIRE_TYPE_BITS | PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED)

/* Seven bits a byte: 9/64 is close enough to 1/7. */
static inline size_t varint_size(uint64_t value)
{
    return (size_t)((63 ^ __builtin_clzll(value | 1)) * 9 + 73) / 64;
}

static inline uint8_t *varint_write(uint8_t *at, uint64_t value)
{
    for (; value >= VARINT_MORE; value >>= VARINT_BITS)
        *at++ = (uint8_t)(value | VARINT_MORE);
    *at++ = (uint8_t)value;
    return at;
}

/* Takes a varint off the front of `rest`. */
ALWAYS_INLINE bool varint_take(byte_span *rest, uint64_t *value)
{
    uint64_t sum = 0;
#pragma GCC unroll 10
    for (size_t i = 0; i < LONGEST_VARINT; i++) {
        if (i == rest->len)
            break;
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
ALWAYS_INLINE uint8_t *field_begin(uint8_t *at, uint32_t number, size_t size)
{
    return varint_write(varint_write(at, FIELD_TAG((uint64_t)number)), size);
}

static inline size_t number_field_size(uint32_t number, uint32_t value)
{
    return varint_size(number << WIRE_TYPE_BITS) + varint_size(value);
}

/* Each writer returns the end of the field. */
ALWAYS_INLINE uint8_t *write_number_field(uint8_t *at, uint32_t number, uint32_t value)
{
    return varint_write(varint_write(at, number << WIRE_TYPE_BITS), value);
}

ALWAYS_INLINE uint8_t *write_bytes_field(uint8_t *at, uint32_t number, byte_span content)
{
    return span_copy(field_begin(at, number, content.len), content);
}

/* A field of any wire type. What does not apply to its type is zero. */
struct field {
    uint32_t number;
    uint32_t value; /* of a varint, cut to 32 bits as protobuf does */
    byte_span content;
};

/* Takes a field off the front of `rest`. */
static inline bool any_field_take(byte_span *rest, struct field *field)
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

/* Takes a field off the front of `rest`. Fails if it is cut short or of another wire type. */
ALWAYS_INLINE bool field_take(byte_span *rest, uint32_t *number, byte_span *content)
{
    uint64_t tag, size;
    if (!varint_take(rest, &tag) || tag > UINT32_MAX ||
        (tag & WIRE_TYPE_MASK) != PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED || !varint_take(rest, &size) || size > rest->len)
        return false;
    *number = (uint32_t)(tag >> WIRE_TYPE_BITS);
    *content = span_of(rest->data, size);
    *rest = span_after(*rest, size);
    return true;
}

/* Reads a message in passes. Each pass asks for the known fields in the order of their numbers, which is how they are
 * nearly always written, so one pass is enough and no field is looked up. Any other order just takes more passes. */
struct field_reader {
    const uint8_t *at, *end, *pass_began;
};

static inline struct field_reader field_reader_of(byte_span message)
{
    return (struct field_reader){message.data, message.len > 0 ? message.data + message.len : message.data, NULL};
}

static inline byte_span field_reader_rest(const struct field_reader *reader)
{
    return span_of(reader->at, (size_t)(reader->end - reader->at));
}

/* False at the end of the message. */
static inline bool field_pass_begins(struct field_reader *reader)
{
    reader->pass_began = reader->at;
    return reader->at != reader->end;
}

/* A pass that has taken nothing skips a field. Fails if that is malformed. */
ALWAYS_INLINE bool field_pass_ends(struct field_reader *reader)
{
    if (reader->at != reader->pass_began)
        return true;
    byte_span rest = field_reader_rest(reader);
    bool skipped = any_field_take(&rest, &(struct field){0});
    reader->at = rest.data;
    return skipped;
}

/* If the next field has this tag, of one or two bytes, reads the varint after it. Returns what follows, or NULL. */
ALWAYS_INLINE const uint8_t *after_tagged_varint(const struct field_reader *reader, uint32_t tag, uint64_t *value)
{
    const ptrdiff_t tag_size = tag < VARINT_MORE ? 1 : 2;
    const uint8_t *at = reader->at;
    if (reader->end - at <= tag_size ||
        (tag_size == 1 ? at[0] != tag : at[0] != (uint8_t)(tag | VARINT_MORE) || at[1] != tag >> VARINT_BITS))
        return NULL;
    at += tag_size;
    *value = *at;
    if (__builtin_expect(*at < VARINT_MORE, true))
        return at + 1;
    byte_span rest = span_of(at, (size_t)(reader->end - at));
    return varint_take(&rest, value) ? rest.data : NULL;
}

/* Each takes the next field, and returns true, only if it is whole and has this number and type. */
ALWAYS_INLINE bool bytes_field_take(struct field_reader *reader, uint32_t number, byte_span *content)
{
    uint64_t size;
    const uint8_t *at = after_tagged_varint(reader, FIELD_TAG(number), &size);
    if (!at || size > (size_t)(reader->end - at))
        return false;
    *content = span_of(at, size);
    reader->at = at + size;
    return true;
}

ALWAYS_INLINE bool number_field_take(struct field_reader *reader, uint32_t number, uint32_t *value)
{
    uint64_t whole;
    const uint8_t *at = after_tagged_varint(reader, number << WIRE_TYPE_BITS, &whole);
    if (!at)
        return false;
    *value = (uint32_t)whole;
    reader->at = at;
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
