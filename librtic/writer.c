#include <endian.h>
#include <string.h>

#include <rtic/encoding.h>

#include "librtic/unicode.h"

rtic_writer rtic_writer_into(void *buffer, size_t capacity)
{
    return (rtic_writer){.data = buffer, .capacity = buffer ? capacity : 0};
}

rtic_bytes rtic_written(const rtic_writer *writer)
{
    return (rtic_bytes){writer->data, writer->status == RTIC_OK ? writer->size : 0};
}

/* Returns where `size` more bytes go, or NULL if there are none to write. */
static uint8_t *extend(rtic_writer *writer, size_t size)
{
    size_t start = writer->size;
    writer->size = size > SIZE_MAX - start ? SIZE_MAX : start + size;
    if (writer->size > writer->capacity)
        writer->status = RTIC_E_COULD_NOT_ENCODE;
    return writer->status == RTIC_OK && size > 0 ? writer->data + start : NULL;
}

void rtic_write_padding(rtic_writer *writer, size_t boundary)
{
    if (boundary == 0 || (boundary & (boundary - 1)) != 0) {
        writer->status = RTIC_E_COULD_NOT_ENCODE;
        return;
    }
    size_t size = -writer->size & (boundary - 1);
    uint8_t *at = extend(writer, size);
    if (at)
        memset(at, 0, size);
}

static inline void write_number(rtic_writer *writer, const void *value, size_t size, int byte_order)
{
    rtic_write_padding(writer, size);
    uint8_t *at = extend(writer, size);
    for (size_t i = 0; at && i < size; i++)
        at[i] = ((const uint8_t *)value)[byte_order == BYTE_ORDER ? i : size - 1 - i];
}

#define NUMBER_WRITERS(name, type)                                 \
    void rtic_write_##name##_be(rtic_writer *writer, type value)   \
    {                                                              \
        write_number(writer, &value, sizeof value, BIG_ENDIAN);    \
    }                                                              \
    void rtic_write_##name##_le(rtic_writer *writer, type value)   \
    {                                                              \
        write_number(writer, &value, sizeof value, LITTLE_ENDIAN); \
    }

NUMBER_WRITERS(int16, int16_t)
NUMBER_WRITERS(int32, int32_t)
NUMBER_WRITERS(int64, int64_t)
NUMBER_WRITERS(uint16, uint16_t)
NUMBER_WRITERS(uint32, uint32_t)
NUMBER_WRITERS(uint64, uint64_t)
NUMBER_WRITERS(float32, float)
NUMBER_WRITERS(float64, double)

void rtic_write_octet(rtic_writer *writer, uint8_t value)
{
    write_number(writer, &value, sizeof value, BIG_ENDIAN);
}

void rtic_write_boolean(rtic_writer *writer, bool value)
{
    rtic_write_int32_be(writer, value);
}

void rtic_write_array_count(rtic_writer *writer, size_t count, size_t element_boundary)
{
    if (count > INT32_MAX)
        writer->status = RTIC_E_COULD_NOT_ENCODE;
    rtic_write_padding(writer, element_boundary);
    rtic_write_uint32_be(writer, (uint32_t)count);
}

void rtic_write_opaque_data(rtic_writer *writer, rtic_bytes data)
{
    if (!data.data && data.size > 0)
        writer->status = RTIC_E_COULD_NOT_ENCODE;
    rtic_write_array_count(writer, data.size, 1);
    uint8_t *at = extend(writer, data.size);
    if (at && data.data)
        memcpy(at, data.data, data.size);
}

void rtic_write_ascii_string(rtic_writer *writer, const char *text)
{
    size_t length = 0;
    while (text && text[length] != '\0' && (uint8_t)text[length] < ASCII_END)
        length++;
    if (!text || text[length] != '\0')
        writer->status = RTIC_E_COULD_NOT_ENCODE;
    else
        rtic_write_opaque_data(writer, (rtic_bytes){text, length});
}

/* Takes a character off the front of `*rest`, which is not at its end. Returns 0 if the bytes are not UTF-8. */
static uint32_t take_character(const char **rest)
{
    const uint8_t *bytes = (const uint8_t *)*rest;
    if (bytes[0] < ASCII_END)
        return (uint8_t) * (*rest)++;
    size_t size = 0;
    while (bytes[0] & (CONTINUATION >> size))
        size++;
    uint32_t code = bytes[0] & (uint8_t)~utf8_lead(size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & ~CONTINUATION_MASK) != CONTINUATION)
            return 0;
        code = code << CONTINUATION_BITS | (bytes[i] & CONTINUATION_MASK);
    }
    *rest += size;
    return size > 1 && utf8_size(code) == size && is_character(code) ? code : 0;
}

static bool count_utf16_units(const char *text, size_t *units)
{
    for (*units = 0; *text != '\0';) {
        uint32_t code = take_character(&text);
        if (code == 0)
            return false;
        *units += code < BASIC_PLANE_END ? 1 : 2;
    }
    return true;
}

void rtic_write_unicode_string(rtic_writer *writer, const char *text)
{
    size_t units;
    if (!text || !count_utf16_units(text, &units)) {
        writer->status = RTIC_E_COULD_NOT_ENCODE;
        return;
    }
    rtic_write_array_count(writer, units, sizeof(uint16_t));
    while (*text != '\0') {
        uint32_t code = take_character(&text);
        if (code >= BASIC_PLANE_END) {
            rtic_write_uint16_be(writer, (uint16_t)(HIGH_SURROGATE | (code - BASIC_PLANE_END) >> SURROGATE_BITS));
            code = LOW_SURROGATE | (code & SURROGATE_MASK);
        }
        rtic_write_uint16_be(writer, (uint16_t)code);
    }
}

void rtic_write_handle(rtic_writer *writer, uint32_t id)
{
    rtic_write_array_count(writer, sizeof id, 1);
    rtic_write_uint32_be(writer, id);
}

/* As an array of bytes, it is not padded to the boundary of the number that it holds. */
void rtic_write_time(rtic_writer *writer, rtic_time time, rtic_time_type type)
{
    uint64_t bytes = htobe64((uint64_t)time.integer64);
    if (time.type != RTIC_NO_TIME && time.type != type)
        writer->status = RTIC_E_COULD_NOT_ENCODE;
    else
        rtic_write_opaque_data(writer, (rtic_bytes){&bytes, time.type == RTIC_NO_TIME ? 0 : sizeof bytes});
}
