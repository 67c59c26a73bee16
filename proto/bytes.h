/* Borrowed runs of bytes, and big-endian integers within them. */
#ifndef PROTO_BYTES_H
#define PROTO_BYTES_H

#include <endian.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <protobuf-c/protobuf-c.h>

/* For the readers of fields, whose spans then stay in registers. */
#define ALWAYS_INLINE __attribute__((always_inline)) static inline
/* For the rare branch of a hot function, which then has fewer registers to save. */
#define NEVER_INLINE __attribute__((noinline)) static

/* protobuf-c's own pair of `len` and `data`, so that fields need no conversion. */
typedef ProtobufCBinaryData byte_span;

static inline byte_span span_of(const void *data, size_t size)
{
    return (byte_span){.len = size, .data = (uint8_t *)data};
}

static inline byte_span span_after(byte_span span, size_t skipped)
{
    return span_of(span.data + skipped, span.len - skipped);
}

/* Returns the end of the copy. An empty span may have no data pointer, which memcpy does not allow. */
static inline uint8_t *span_copy(uint8_t *to, byte_span from)
{
    if (from.len == 0)
        return to;
    memcpy(to, from.data, from.len);
    return to + from.len;
}

static inline uint32_t load_u32(const uint8_t *at)
{
    uint32_t value;
    memcpy(&value, at, sizeof value);
    return be32toh(value);
}

static inline uint64_t load_u64(const uint8_t *at)
{
    uint64_t value;
    memcpy(&value, at, sizeof value);
    return be64toh(value);
}

static inline void store_u32(uint8_t *at, uint32_t value)
{
    value = htobe32(value);
    memcpy(at, &value, sizeof value);
}

static inline void store_u64(uint8_t *at, uint64_t value)
{
    value = htobe64(value);
    memcpy(at, &value, sizeof value);
}

#endif
