/* Handles and times as they travel: big-endian bytes in field 1 of a message of their own (see common.proto).
 * A handle has 4 bytes and is never 0. A time, an interval and a retraction handle have 8. */
#ifndef PROTO_BOXED_H
#define PROTO_BOXED_H

#include "proto/arena.h"
#include "proto/catalog.h"
#include "proto/field.h"

enum { BOXED_HANDLE_SIZE = 6, BOXED_U64_SIZE = 10 };

static inline byte_span box_handle(uint8_t storage[static BOXED_HANDLE_SIZE], uint32_t handle)
{
    store_u32(field_begin(storage, 1, sizeof handle), handle);
    return span_of(storage, BOXED_HANDLE_SIZE);
}

static inline byte_span box_u64(uint8_t storage[static BOXED_U64_SIZE], uint64_t value)
{
    store_u64(field_begin(storage, 1, sizeof value), value);
    return span_of(storage, BOXED_U64_SIZE);
}

/* These two last until the end of the enclosing block. */
#define BOXED_HANDLE(handle) box_handle((uint8_t[BOXED_HANDLE_SIZE]){0}, handle)
#define BOXED_U64(value) box_u64((uint8_t[BOXED_U64_SIZE]){0}, value)

/* Returns 0 for anything that is not a handle. */
static inline uint32_t unbox_plain_handle(byte_span boxed)
{
    if (boxed.len != BOXED_HANDLE_SIZE || boxed.data[0] != FIELD_TAG(1) || boxed.data[1] != sizeof(uint32_t))
        return 0;
    return load_u32(boxed.data + 2);
}

static inline bool unbox_u64(byte_span boxed, uint64_t *value)
{
    if (boxed.len != BOXED_U64_SIZE || boxed.data[0] != FIELD_TAG(1) || boxed.data[1] != sizeof(uint64_t))
        return false;
    *value = load_u64(boxed.data + 2);
    return true;
}

/* Also takes the form of the management object model, in which the length comes first: a stock client that decodes a
 * handle from there sends it back as it found it. */
static inline uint32_t unbox_handle(byte_span boxed)
{
    uint64_t counted;
    if (boxed.len == BOXED_HANDLE_SIZE)
        return unbox_plain_handle(boxed);
    return unbox_u64(boxed, &counted) && counted >> 32 == sizeof(uint32_t) ? (uint32_t)counted : 0;
}

enum { HANDLE_FIELD_SIZE = 2 + BOXED_HANDLE_SIZE, U64_FIELD_SIZE = 2 + BOXED_U64_SIZE }; /* if numbered below 16 */

static inline uint8_t *write_handle_field(uint8_t *at, uint32_t number, uint32_t handle)
{
    at = field_begin(at, number, BOXED_HANDLE_SIZE);
    return at + box_handle(at, handle).len;
}

static inline uint8_t *write_u64_field(uint8_t *at, uint32_t number, uint64_t value)
{
    at = field_begin(at, number, BOXED_U64_SIZE);
    return at + box_u64(at, value).len;
}

/* As bytes_field_take(), for a field that holds a handle. */
ALWAYS_INLINE bool handle_field_take(struct field_reader *reader, uint32_t number, uint32_t *handle)
{
    const uint32_t head = FIELD_TAG(number) << 24 | BOXED_HANDLE_SIZE << 16 | FIELD_TAG(1) << 8 | sizeof *handle;
    if (reader->end - reader->at < HANDLE_FIELD_SIZE || load_u32(reader->at) != head)
        return false;
    *handle = load_u32(reader->at + sizeof head);
    reader->at += HANDLE_FIELD_SIZE;
    return true;
}

/* A retraction handle is the sender's handle, then a serial number that the sender has not used before. */
static inline uint64_t retraction_handle(uint32_t federate, uint32_t serial)
{
    return (uint64_t)federate << 32 | serial;
}

/* Builds the set in `arena`. Returns NULL if that is out of memory. */
Hla__HandleSet *box_handle_set(struct arena *arena, const uint32_t *handles, size_t count);

#endif
