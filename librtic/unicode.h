/* The facts of UTF-8 and UTF-16 that the writer and the reader share. */
#ifndef LIBRTIC_UNICODE_H
#define LIBRTIC_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    ASCII_END = 0x80,
    TWO_BYTES_END = 0x800,
    BASIC_PLANE_END = 0x10000,
    UNICODE_END = 0x110000,

    CONTINUATION = 0x80, /* the top two bits of every UTF-8 byte after a character's first */
    CONTINUATION_BITS = 6,
    CONTINUATION_MASK = 0x3f,

    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATES_END = 0xe000,
    SURROGATE_BITS = 10,
    SURROGATE_MASK = 0x3ff,
};

static inline bool is_character(uint32_t code)
{
    return code < UNICODE_END && (code < HIGH_SURROGATE || code >= SURROGATES_END);
}

static inline size_t utf8_size(uint32_t code)
{
    return 1U + (code >= ASCII_END) + (code >= TWO_BYTES_END) + (code >= BASIC_PLANE_END);
}

/* The top bits of the first of `size` bytes, for a size above 1. */
static inline uint8_t utf8_lead(size_t size)
{
    return (uint8_t) ~(UINT8_MAX >> size);
}

#endif
