#include <endian.h>
#include <string.h>

#include <rtic/encoding.h>

#include "librtic/unicode.h"

rtic_reader rtic_reader_of(rtic_bytes value)
{
    return (rtic_reader){.data = value.data, .size = value.data ? value.size : 0};
}

/* Returns whether the reader is still sound. */
static bool expect(rtic_reader *reader, bool condition)
{
    if (!condition)
        reader->status = RTIC_E_COULD_NOT_DECODE;
    return reader->status == RTIC_OK;
}

static bool expect_room(rtic_reader *reader, size_t size)
{
    return expect(reader, reader->position <= reader->size && size <= reader->size - reader->position);
}

/* Returns the next `size` bytes, or NULL if there are none to read. */
static const uint8_t *take(rtic_reader *reader, size_t size)
{
    if (!expect_room(reader, size) || size == 0)
        return NULL;
    reader->position += size;
    return reader->data + reader->position - size;
}

void rtic_read_padding(rtic_reader *reader, size_t boundary)
{
    if (expect(reader, boundary != 0 && (boundary & (boundary - 1)) == 0))
        take(reader, -reader->position & (boundary - 1));
}

static inline void read_number(rtic_reader *reader, void *value, size_t size, int byte_order)
{
    rtic_read_padding(reader, size);
    const uint8_t *at = take(reader, size);
    for (size_t i = 0; at && i < size; i++)
        ((uint8_t *)value)[i] = at[byte_order == BYTE_ORDER ? i : size - 1 - i];
}

#define NUMBER_READER(function, type, byte_order)              \
    type function(rtic_reader *reader)                         \
    {                                                          \
        type value = 0;                                        \
        read_number(reader, &value, sizeof value, byte_order); \
        return value;                                          \
    }
#define NUMBER_READERS(name, type)                         \
    NUMBER_READER(rtic_read_##name##_be, type, BIG_ENDIAN) \
    NUMBER_READER(rtic_read_##name##_le, type, LITTLE_ENDIAN)

NUMBER_READERS(int16, int16_t)
NUMBER_READERS(int32, int32_t)
NUMBER_READERS(int64, int64_t)
NUMBER_READERS(uint16, uint16_t)
NUMBER_READERS(uint32, uint32_t)
NUMBER_READERS(uint64, uint64_t)
NUMBER_READERS(float32, float)
NUMBER_READERS(float64, double)
NUMBER_READER(rtic_read_octet, uint8_t, BIG_ENDIAN)

bool rtic_read_boolean(rtic_reader *reader)
{
    uint32_t value = rtic_read_uint32_be(reader);
    return expect(reader, value <= 1) && value == 1;
}

size_t rtic_read_array_count(rtic_reader *reader, size_t element_boundary)
{
    rtic_read_padding(reader, element_boundary);
    uint32_t count = rtic_read_uint32_be(reader);
    return expect(reader, count <= INT32_MAX) && expect_room(reader, count) ? count : 0;
}

rtic_bytes rtic_read_opaque_data(rtic_reader *reader)
{
    size_t size = rtic_read_array_count(reader, 1);
    return (rtic_bytes){take(reader, size), size};
}

static size_t end_string(rtic_reader *reader, char *text, size_t capacity, size_t length)
{
    if (!expect(reader, length < capacity))
        length = 0;
    if (capacity > 0)
        text[length] = '\0';
    return length;
}

size_t rtic_read_ascii_string(rtic_reader *reader, char *text, size_t capacity)
{
    size_t length = rtic_read_array_count(reader, 1);
    for (size_t i = 0; i < length; i++) {
        uint8_t code = rtic_read_octet(reader);
        if (!expect(reader, i < capacity && code != 0 && code < ASCII_END))
            break;
        text[i] = (char)code;
    }
    return end_string(reader, text, capacity, length);
}

/* Takes one or two of the `*units` that are left. */
static uint32_t read_character(rtic_reader *reader, size_t *units)
{
    uint32_t code = rtic_read_uint16_be(reader);
    --*units;
    if ((code & ~SURROGATE_MASK) != HIGH_SURROGATE || *units == 0)
        return code;
    uint32_t low = rtic_read_uint16_be(reader);
    --*units;
    expect(reader, (low & ~SURROGATE_MASK) == LOW_SURROGATE);
    return BASIC_PLANE_END + ((code & SURROGATE_MASK) << SURROGATE_BITS | (low & SURROGATE_MASK));
}

static void store_utf8(char *at, uint32_t code, size_t size)
{
    for (size_t i = size - 1; i > 0; i--, code >>= CONTINUATION_BITS)
        at[i] = (char)(CONTINUATION | (code & CONTINUATION_MASK));
    at[0] = (char)(size == 1 ? code : utf8_lead(size) | code);
}

size_t rtic_read_unicode_string(rtic_reader *reader, char *text, size_t capacity)
{
    size_t length = 0;
    for (size_t units = rtic_read_array_count(reader, sizeof(uint16_t)); units > 0;) {
        uint32_t code = read_character(reader, &units);
        size_t size = utf8_size(code);
        if (!expect(reader, code != 0 && is_character(code) && size < capacity - length))
            break;
        store_utf8(text + length, code, size);
        length += size;
    }
    return end_string(reader, text, capacity, length);
}

uint32_t rtic_read_handle(rtic_reader *reader)
{
    expect(reader, rtic_read_array_count(reader, 1) == sizeof(uint32_t));
    return rtic_read_uint32_be(reader);
}

rtic_time rtic_read_time(rtic_reader *reader, rtic_time_type type)
{
    rtic_bytes data = rtic_read_opaque_data(reader);
    bool is_type = type == RTIC_FLOAT64_TIME || type == RTIC_INTEGER64_TIME;
    if (!expect(reader, is_type && (data.size == 0 || data.size == sizeof(int64_t))) || data.size == 0)
        return rtic_no_time();
    rtic_reader inner = rtic_reader_of(data);
    return (rtic_time){.type = type, .integer64 = rtic_read_int64_be(&inner)};
}
