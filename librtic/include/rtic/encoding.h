/* The standard's basic data encodings (IEEE 1516.2), for the values of attributes and parameters.
 *
 * Write or read the fields of a record, or the elements of an array, one after another: each is padded to its own
 * boundary, as HLAfixedRecord and the arrays require. The first failure stays in `status`, so check once at the end. */
#ifndef RTIC_ENCODING_H
#define RTIC_ENCODING_H

#include <rtic/logical_time.h>
#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

typedef struct rtic_writer {
    uint8_t *data; /* the caller's */
    size_t capacity;
    size_t size;        /* goes on counting past `capacity`, so a writer without room measures */
    rtic_status status; /* RTIC_E_COULD_NOT_ENCODE: no room, or a value that the encoding does not have */
} rtic_writer;

typedef struct rtic_reader {
    const uint8_t *data; /* the caller's */
    size_t size;
    size_t position;
    rtic_status status; /* RTIC_E_COULD_NOT_DECODE: cut short or invalid. Every read then gives zero or nothing. */
} rtic_reader;

RTIC_API rtic_writer rtic_writer_into(void *buffer, size_t capacity);
RTIC_API rtic_reader rtic_reader_of(rtic_bytes value);

/* The value so far, in the writer's buffer; empty after a failure. */
RTIC_API rtic_bytes rtic_written(const rtic_writer *writer);

/* HLAinteger16BE and the like; uint is HLAunsignedInteger, and uint16 serves for HLAoctetPair too. */
RTIC_API void rtic_write_int16_be(rtic_writer *writer, int16_t value);
RTIC_API void rtic_write_int32_be(rtic_writer *writer, int32_t value);
RTIC_API void rtic_write_int64_be(rtic_writer *writer, int64_t value);
RTIC_API void rtic_write_uint16_be(rtic_writer *writer, uint16_t value);
RTIC_API void rtic_write_uint32_be(rtic_writer *writer, uint32_t value);
RTIC_API void rtic_write_uint64_be(rtic_writer *writer, uint64_t value);
RTIC_API void rtic_write_float32_be(rtic_writer *writer, float value);
RTIC_API void rtic_write_float64_be(rtic_writer *writer, double value);

RTIC_API void rtic_write_int16_le(rtic_writer *writer, int16_t value);
RTIC_API void rtic_write_int32_le(rtic_writer *writer, int32_t value);
RTIC_API void rtic_write_int64_le(rtic_writer *writer, int64_t value);
RTIC_API void rtic_write_uint16_le(rtic_writer *writer, uint16_t value);
RTIC_API void rtic_write_uint32_le(rtic_writer *writer, uint32_t value);
RTIC_API void rtic_write_uint64_le(rtic_writer *writer, uint64_t value);
RTIC_API void rtic_write_float32_le(rtic_writer *writer, float value);
RTIC_API void rtic_write_float64_le(rtic_writer *writer, double value);

RTIC_API int16_t rtic_read_int16_be(rtic_reader *reader);
RTIC_API int32_t rtic_read_int32_be(rtic_reader *reader);
RTIC_API int64_t rtic_read_int64_be(rtic_reader *reader);
RTIC_API uint16_t rtic_read_uint16_be(rtic_reader *reader);
RTIC_API uint32_t rtic_read_uint32_be(rtic_reader *reader);
RTIC_API uint64_t rtic_read_uint64_be(rtic_reader *reader);
RTIC_API float rtic_read_float32_be(rtic_reader *reader);
RTIC_API double rtic_read_float64_be(rtic_reader *reader);

RTIC_API int16_t rtic_read_int16_le(rtic_reader *reader);
RTIC_API int32_t rtic_read_int32_le(rtic_reader *reader);
RTIC_API int64_t rtic_read_int64_le(rtic_reader *reader);
RTIC_API uint16_t rtic_read_uint16_le(rtic_reader *reader);
RTIC_API uint32_t rtic_read_uint32_le(rtic_reader *reader);
RTIC_API uint64_t rtic_read_uint64_le(rtic_reader *reader);
RTIC_API float rtic_read_float32_le(rtic_reader *reader);
RTIC_API double rtic_read_float64_le(rtic_reader *reader);

/* HLAoctet, HLAbyte and HLAASCIIchar. */
RTIC_API void rtic_write_octet(rtic_writer *writer, uint8_t value);
RTIC_API uint8_t rtic_read_octet(rtic_reader *reader);

/* HLAboolean, which has four bytes. */
RTIC_API void rtic_write_boolean(rtic_writer *writer, bool value);
RTIC_API bool rtic_read_boolean(rtic_reader *reader);

/* HLAASCIIstring, and HLAunicodeString from and to UTF-8. Reading fills the caller's `text`, always with a terminator,
 * and returns the length. It fails if the string does not fit, or holds a NUL. */
RTIC_API void rtic_write_ascii_string(rtic_writer *writer, const char *text);
RTIC_API void rtic_write_unicode_string(rtic_writer *writer, const char *text);
RTIC_API size_t rtic_read_ascii_string(rtic_reader *reader, char *text, size_t capacity);
RTIC_API size_t rtic_read_unicode_string(rtic_reader *reader, char *text, size_t capacity);

/* HLAopaqueData. What is read points into the reader's data. */
RTIC_API void rtic_write_opaque_data(rtic_writer *writer, rtic_bytes data);
RTIC_API rtic_bytes rtic_read_opaque_data(rtic_reader *reader);

/* The MIM's HLAhandle and its kinds, such as HLAfederateHandle: opaque data that holds the `id` of any handle but a
 * retraction handle. The four bytes alone, without their count, are that `id` as a uint32_be. */
RTIC_API void rtic_write_handle(rtic_writer *writer, uint32_t id);
RTIC_API uint32_t rtic_read_handle(rtic_reader *reader);

/* The MIM's HLAlogicalTime and HLAtimeInterval: opaque data, which is empty for no time. `type` is the federation's;
 * see rtic_joined_time_type(). Writing fails for a time of the other type. */
RTIC_API void rtic_write_time(rtic_writer *writer, rtic_time time, rtic_time_type type);
RTIC_API rtic_time rtic_read_time(rtic_reader *reader, rtic_time_type type);

/* The count that begins an HLAvariableArray. `element_boundary` is the size of the largest number in an element.
 * Reading fails on a count that is more than the bytes left, so the result is safe to allocate for. */
RTIC_API void rtic_write_array_count(rtic_writer *writer, size_t count, size_t element_boundary);
RTIC_API size_t rtic_read_array_count(rtic_reader *reader, size_t element_boundary);

/* Pads to a multiple of `boundary`, a power of two. A record inside a record or array begins with this, for the size
 * of its largest number. */
RTIC_API void rtic_write_padding(rtic_writer *writer, size_t boundary);
RTIC_API void rtic_read_padding(rtic_reader *reader, size_t boundary);

RTIC_END_DECLARATIONS

#endif
