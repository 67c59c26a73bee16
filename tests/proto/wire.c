#include "proto/frame.h"
#include "proto/values.h"
#include "tests/support/suite.h"

#define SPAN(literal) span_of(literal, sizeof(literal) - 1)

TEST(a_header_is_big_endian)
{
    uint8_t bytes[FRAME_HEADER_SIZE];
    frame_header_write(bytes, (struct frame_header){28, 1, 0x0102030405060708, NO_SEQUENCE, FRAME_CALL});
    ck_assert_mem_eq(bytes, "\0\0\0\x1c\0\0\0\1\1\2\3\4\5\6\7\x08\x80\0\0\0\0\0\0\x14", sizeof bytes);
    ck_assert_uint_eq(frame_header_read(bytes).session, 0x0102030405060708);
}

TEST(sequence_numbers_wrap_at_31_bits)
{
    ck_assert_uint_eq(sequence_after(INT32_MAX - 1), INT32_MAX);
    ck_assert_uint_eq(sequence_after(INT32_MAX), 0);
}

TEST(an_envelope_is_exactly_one_field)
{
    uint32_t number;
    byte_span content;
    ck_assert(envelope_open(SPAN("\xf2\x03\x02hi"), &number, &content));
    ck_assert_uint_eq(number, CALL_UPDATE_ATTRIBUTE_VALUES);
    ck_assert_mem_eq(content.data, "hi", 2);
    ck_assert(!envelope_open(SPAN(""), &number, &content));
    ck_assert(!envelope_open(SPAN("\xf2\x03\x03hi"), &number, &content));
    ck_assert(!envelope_open(SPAN("\xf2\x03\x01hi"), &number, &content));
    ck_assert(!envelope_open(SPAN("\x08\x01"), &number, &content));
    ck_assert(!envelope_open(SPAN("\x0a\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01"), &number, &content));
}

TEST(a_boxed_handle_is_what_protobuf_makes_of_its_bytes)
{
    Hla__Handle message = HLA__HANDLE__INIT;
    message.handle = SPAN("\0\0\1\2");
    uint8_t packed[BOXED_HANDLE_SIZE];
    ck_assert_uint_eq(hla__handle__pack(&message, packed), sizeof packed);
    ck_assert_mem_eq(BOXED_HANDLE(258).data, packed, sizeof packed);
    ck_assert_uint_eq(unbox_handle(span_of(packed, sizeof packed)), 258);
    ck_assert_uint_eq(unbox_handle(SPAN("\x0a\x03\0\1\2")), 0);
}

TEST_LOOP(values_of_any_size_come_back, 4)
{
    static const size_t sizes[] = {0, 117, 118, 20000};
    static uint8_t value[20000], encoded[20100];
    uint8_t *end = values_write(encoded, (struct handle_value){7, span_of(value, sizes[_i])});
    ck_assert_uint_eq(end - encoded, values_entry_size(sizes[_i]));
    byte_span rest = span_of(encoded, end - encoded);
    struct handle_value taken;
    ck_assert(values_take(&rest, &taken));
    ck_assert_uint_eq(taken.handle, 7);
    ck_assert_uint_eq(taken.value.len, sizes[_i]);
    ck_assert_uint_eq(rest.len, 0);
}

TEST(an_arena_keeps_to_its_limit)
{
    struct arena arena = {.limit = 100000};
    ck_assert_ptr_nonnull(arena_alloc(&arena, 60000));
    ck_assert_ptr_null(arena_alloc(&arena, 60000));
    arena_reset(&arena);
    ck_assert_ptr_nonnull(arena_alloc(&arena, 60000));
    arena_free(&arena);
}

TEST(the_catalog_has_the_whole_standard)
{
    for (uint32_t number = 1; number <= 178; number++)
        ck_assert_ptr_nonnull(call_type(number));
    for (uint32_t number = 1; number <= 62; number++)
        ck_assert_ptr_nonnull(callback_type(number));
    ck_assert_ptr_null(call_type(179));
    ck_assert_int_eq(exception_named("InvalidFOM"), E_INVALID_FOM);
    ck_assert_int_eq(exception_named("Unheard"), E_RTI_INTERNAL_ERROR);
}
