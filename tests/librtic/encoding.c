#include "tests/librtic/checks.h"

static uint8_t buffer[128];
static rtic_writer writer;

static void start_writing(void)
{
    memset(buffer, 0xee, sizeof buffer);
    writer = rtic_writer_into(buffer, sizeof buffer);
}

FIXTURE(start_writing, NULL);

static rtic_reader expect_written(rtic_bytes expected)
{
    rtic_bytes written = rtic_written(&writer);
    ck_assert_uint_eq(written.size, expected.size);
    ck_assert_mem_eq(written.data, expected.data, expected.size);
    return rtic_reader_of(expected);
}

static void expect_all_read(const rtic_reader *reader)
{
    ck_assert_int_eq(reader->status, RTIC_OK);
    ck_assert_uint_eq(reader->position, reader->size);
}

#define ENCODES(name, value, literal)                                        \
    TEST(name##_has_the_standard_bytes)                                      \
    {                                                                        \
        rtic_write_##name(&writer, value);                                   \
        rtic_reader reader = expect_written(BYTES(literal));                 \
        ck_assert(rtic_read_##name(&reader) == (value));                     \
        expect_all_read(&reader);                                            \
        reader = rtic_reader_of((rtic_bytes){literal, sizeof(literal) - 2}); \
        ck_assert(rtic_read_##name(&reader) == 0);                           \
        ck_assert_int_eq(reader.status, RTIC_E_COULD_NOT_DECODE);            \
    }

ENCODES(int16_be, -2, "\xff\xfe")
ENCODES(int16_le, -2, "\xfe\xff")
ENCODES(uint16_be, 0x8102, "\x81\x02")
ENCODES(uint16_le, 0x8102, "\x02\x81")
ENCODES(int32_be, -259, "\xff\xff\xfe\xfd")
ENCODES(int32_le, -259, "\xfd\xfe\xff\xff")
ENCODES(uint32_be, 0x81020304, "\x81\2\3\4")
ENCODES(uint32_le, 0x81020304, "\4\3\2\x81")
ENCODES(int64_be, INT64_MIN + 1, "\x80\0\0\0\0\0\0\1")
ENCODES(int64_le, INT64_MIN + 1, "\1\0\0\0\0\0\0\x80")
ENCODES(uint64_be, 0x8102030405060708, "\x81\2\3\4\5\6\7\x08")
ENCODES(uint64_le, 0x8102030405060708, "\x08\7\6\5\4\3\2\x81")
ENCODES(float32_be, -1.5F, "\xbf\xc0\0\0")
ENCODES(float32_le, -1.5F, "\0\0\xc0\xbf")
ENCODES(float64_be, 0.1, "\x3f\xb9\x99\x99\x99\x99\x99\x9a")
ENCODES(float64_le, 0.1, "\x9a\x99\x99\x99\x99\x99\xb9\x3f")
ENCODES(octet, 0xab, "\xab")
ENCODES(boolean, true, "\0\0\0\1")

TEST(a_record_pads_each_field_to_its_boundary)
{
    rtic_write_octet(&writer, 7);
    rtic_write_boolean(&writer, false);
    rtic_write_octet(&writer, 8);
    rtic_write_float64_be(&writer, 2);
    rtic_reader reader = expect_written(BYTES("\7\0\0\0\0\0\0\0\x08\0\0\0\0\0\0\0\x40\0\0\0\0\0\0\0"));
    ck_assert_uint_eq(rtic_read_octet(&reader), 7);
    ck_assert(!rtic_read_boolean(&reader));
    ck_assert_uint_eq(rtic_read_octet(&reader), 8);
    ck_assert_double_eq(rtic_read_float64_be(&reader), 2);
    expect_all_read(&reader);
}

TEST(an_inner_record_begins_on_the_boundary_of_its_largest_number)
{
    rtic_write_octet(&writer, 1);
    rtic_write_padding(&writer, 4);
    rtic_write_octet(&writer, 2);
    rtic_write_int32_be(&writer, 3);
    rtic_reader reader = expect_written(BYTES("\1\0\0\0\2\0\0\0\0\0\0\3"));
    rtic_read_octet(&reader);
    rtic_read_padding(&reader, 4);
    ck_assert_uint_eq(rtic_read_octet(&reader), 2);
    rtic_read_padding(&reader, 3);
    ck_assert_int_eq(reader.status, RTIC_E_COULD_NOT_DECODE);
    rtic_write_padding(&writer, 0);
    ck_assert_int_eq(writer.status, RTIC_E_COULD_NOT_ENCODE);
}

TEST(an_array_of_wide_elements_is_padded_before_and_after_its_count)
{
    rtic_write_octet(&writer, 9);
    rtic_write_array_count(&writer, 1, 8);
    rtic_write_int64_be(&writer, 5);
    rtic_reader reader = expect_written(BYTES("\x09\0\0\0\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\0\0\0\0\5"));
    rtic_read_octet(&reader);
    ck_assert_uint_eq(rtic_read_array_count(&reader, 8), 1);
    ck_assert_int_eq(rtic_read_int64_be(&reader), 5);
    expect_all_read(&reader);
}

TEST(strings_and_opaque_data_are_counted_arrays)
{
    rtic_write_ascii_string(&writer, "abc");
    rtic_write_opaque_data(&writer, BYTES("\0\xff"));
    rtic_write_ascii_string(&writer, "");
    rtic_reader reader = expect_written(BYTES("\0\0\0\3abc\0\0\0\0\2\0\xff\0\0\0\0\0\0"));
    char text[4];
    ck_assert_uint_eq(rtic_read_ascii_string(&reader, text, sizeof text), 3);
    ck_assert_str_eq(text, "abc");
    rtic_bytes data = rtic_read_opaque_data(&reader);
    ck_assert_uint_eq(data.size, 2);
    ck_assert_mem_eq(data.data, "\0\xff", 2);
    ck_assert_uint_eq(rtic_read_ascii_string(&reader, text, 1), 0);
    expect_all_read(&reader);
}

TEST(unicode_strings_count_utf16_units)
{
    static const char original[] = "a\xc3\xa9\xe2\x82\xac\xf0\x9f\x98\x80\xf4\x8f\xbf\xbf";
    rtic_write_unicode_string(&writer, original);
    rtic_reader reader = expect_written(BYTES("\0\0\0\7\0a\0\xe9\x20\xac\xd8\x3d\xde\0\xdb\xff\xdf\xff"));
    rtic_reader cramped = reader;
    char text[sizeof original];
    ck_assert_uint_eq(rtic_read_unicode_string(&reader, text, sizeof text), strlen(original));
    ck_assert_str_eq(text, original);
    expect_all_read(&reader);
    ck_assert_uint_eq(rtic_read_unicode_string(&cramped, text, sizeof text - 1), 0);
    ck_assert_int_eq(cramped.status, RTIC_E_COULD_NOT_DECODE);
    ck_assert_str_eq(text, "");
}

TEST_LOOP(text_that_is_not_utf8_is_refused, 8)
{
    static const char *const texts[] = {"\x80",
                                        "\xc3",
                                        "\xc0\x80",
                                        "\xe0\x80\xaf",
                                        "\xed\xa0\x80",
                                        "\xf4\x90\x80\x80",
                                        "\xff\x80\x80\x80\x80\x80\x80\x81",
                                        NULL};
    rtic_write_unicode_string(&writer, texts[_i]);
    ck_assert_int_eq(writer.status, RTIC_E_COULD_NOT_ENCODE);
    start_writing();
    rtic_write_ascii_string(&writer, texts[_i]);
    ck_assert_int_eq(writer.status, RTIC_E_COULD_NOT_ENCODE);
}

TEST_LOOP(a_bad_string_reads_as_empty, 7)
{
    const rtic_bytes values[] = {
        BYTES("\0\0\0\1\xd8\0"), BYTES("\0\0\0\2\xd8\0\0a"), BYTES("\0\0\0\1\xdc\0"), BYTES("\0\0\0\1\0\0"),
        BYTES("\0\0\0\3\0a\0b"), BYTES("\xff\xff\xff\xff"),  BYTES("\0\0"),
    };
    size_t (*const readers[])(rtic_reader *, char *, size_t) = {rtic_read_unicode_string, rtic_read_ascii_string};
    for (size_t i = 0; i < 2; i++) {
        char text[16] = "old";
        rtic_reader reader = rtic_reader_of(values[_i]);
        ck_assert_uint_eq(readers[i](&reader, text, sizeof text), 0);
        ck_assert_str_eq(text, "");
        ck_assert_int_eq(reader.status, RTIC_E_COULD_NOT_DECODE);
    }
}

TEST(a_failure_stays)
{
    rtic_reader reader = rtic_reader_of(BYTES("\0\0\0\2\0\0\0\1"));
    ck_assert(!rtic_read_boolean(&reader));
    ck_assert_int_eq(rtic_read_int32_be(&reader), 0);
    ck_assert_int_eq(reader.status, RTIC_E_COULD_NOT_DECODE);
}

TEST(a_writer_keeps_within_its_buffer_and_goes_on_measuring)
{
    writer = rtic_writer_into(buffer, 7);
    rtic_write_octet(&writer, 1);
    rtic_write_int32_be(&writer, 2);
    rtic_write_unicode_string(&writer, "ab");
    ck_assert_int_eq(writer.status, RTIC_E_COULD_NOT_ENCODE);
    ck_assert_uint_eq(writer.size, 16);
    ck_assert_uint_eq(rtic_written(&writer).size, 0);
    ck_assert_uint_eq(buffer[7], 0xee);
}

TEST(the_mims_handles_and_times_are_opaque_data)
{
    static const char expected[] = "\0\0\0\1\0\0\0\4\0\0\1\2\0\0\0\x08\x40\0\0\0\0\0\0\0\0\0\0\0";
    uint8_t bytes[sizeof expected - 1];
    rtic_writer out = rtic_writer_into(bytes, sizeof bytes);
    rtic_write_array_count(&out, 1, 4);
    rtic_write_handle(&out, 258);
    rtic_write_time(&out, rtic_float_time(2), RTIC_FLOAT64_TIME);
    rtic_write_time(&out, rtic_no_time(), RTIC_FLOAT64_TIME);
    ck_assert_uint_eq(rtic_written(&out).size, sizeof bytes);
    ck_assert_mem_eq(bytes, expected, sizeof bytes);

    rtic_reader in = rtic_reader_of(rtic_written(&out));
    ck_assert_uint_eq(rtic_read_array_count(&in, 4), 1);
    ck_assert_uint_eq(rtic_read_handle(&in), 258);
    ck_assert_int_eq(rtic_time_compare(rtic_read_time(&in, RTIC_FLOAT64_TIME), rtic_float_time(2)), 0);
    ck_assert_int_eq(rtic_read_time(&in, RTIC_FLOAT64_TIME).type, RTIC_NO_TIME);
    ck_assert_int_eq(in.status, RTIC_OK);
}

TEST(a_handle_or_time_of_another_size_or_type_fails)
{
    rtic_reader handle = rtic_reader_of(BYTES("\0\0\0\5hello")), time = handle;
    ck_assert(rtic_read_handle(&handle) == 0 && handle.status == RTIC_E_COULD_NOT_DECODE);
    ck_assert(rtic_read_time(&time, RTIC_INTEGER64_TIME).type == RTIC_NO_TIME &&
              time.status == RTIC_E_COULD_NOT_DECODE);
    rtic_writer out = rtic_writer_into((uint8_t[16]){0}, 16);
    rtic_write_time(&out, rtic_integer_time(2), RTIC_FLOAT64_TIME);
    ck_assert_int_eq(out.status, RTIC_E_COULD_NOT_ENCODE);
}
