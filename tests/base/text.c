#include "rtid/base/text.h"

#include "rtid/base/memory.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

static const struct {
    const char *text, *mended;
} sequences[] = {
    {"", ""},
    {"aß€😀", "aß€😀"},
    {"\xc2\x80\xed\x9f\xbf\xf4\x8f\xbf\xbf", "\xc2\x80\xed\x9f\xbf\xf4\x8f\xbf\xbf"},
    {"\xc0\xaf", "??"},                /* overlong */
    {"\xe0\x9f\xbf", "???"},           /* overlong */
    {"\xf0\x8f\xbf\xbf", "????"},      /* overlong */
    {"\xed\xa0\x80", "???"},           /* a surrogate */
    {"\xf4\x90\x80\x80", "????"},      /* past U+10FFFF */
    {"\xf8\x88\x80\x80\x80", "?????"}, /* five bytes */
    {"€\xe2\x82", "€??"},              /* cut off */
    {"\xe2z\x80ß", "?z?ß"},
};

TEST_LOOP(only_utf8_passes_and_the_rest_is_mended, COUNT_OF(sequences))
{
    char *text = copy_text(sequences[_i].text);
    ck_assert_int_eq(text_is_utf8(text), strcmp(text, sequences[_i].mended) == 0);
    text_mend_utf8(text);
    ck_assert_str_eq(text, sequences[_i].mended);
    free(text);
}

TEST(trimming_keeps_inner_blanks)
{
    char text[] = " \t a b\n ", blank[] = "  ";
    ck_assert_str_eq(text_trim(text), "a b");
    ck_assert_str_eq(text_trim(blank), "");
}

static const struct {
    const char *text, *encoding, *declared, *decoded;
} files[] = {
    {"", "UTF-8", NULL, ""},
    {"a\r\nb\rc\n", "UTF-8", NULL, "a\nb\nc\n"},
    {BYTE_ORDER_MARK "aß😀", "UTF-8", NULL, "aß😀"},
    {BYTE_ORDER_MARK "aß😀", "UTF-16LE", "UTF-8", "aß😀"},
    {BYTE_ORDER_MARK "aß😀", "UTF-16BE", NULL, "aß😀"},
    {BYTE_ORDER_MARK "aß😀", "UTF-32LE", NULL, "aß😀"},
    {"aß😀", "UTF-16BE", NULL, "aß😀"},
    {"aß", "UTF-8", "UTF-16", "aß"},
    {"aß", "UTF-8", "ISO-8859-1", "aß"},
    {"€€€", "Windows-1252", NULL, "€€€"},
    {"aß €", "Windows-1252", "utf-8", "aß €"},
    {"a€", "ISO-8859-15", "iso-8859-15", "a€"},
    {"戦車", "Shift_JIS", "Shift_JIS", "戦車"},
};

TEST_LOOP(files_decode_to_plain_utf8, COUNT_OF(files))
{
    struct encoded file = encode_text(files[_i].text, files[_i].encoding);
    struct text_problem problem;
    char *text = text_decode(file.data, file.size, files[_i].declared, &problem);
    ck_assert_pstr_eq(text, files[_i].decoded);
    free(text);
}

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *data;
    size_t size;
    const char *declared;
    uint32_t line;
    const char *message;
} damaged[] = {
    {BYTES("ab\n\0"), NULL, 2, "zero byte"},
    {BYTES("ß\r\nß\r\n\xdf"), NULL, 3, "not valid UTF-8"},
    {BYTES(BYTE_ORDER_MARK "\xf4\x90\x80\x80"), NULL, 1, "not valid UTF-8"},
    {BYTES("\xff\xfe\n\0z"), NULL, 2, "not valid UTF-16LE"},
    {BYTES("ab\xdf"), "EBCDIC-US", 1, "cannot read the encoding EBCDIC-US"},
    {BYTES("ab\xdf"), "windows-9999", 1, "cannot read the encoding windows-9999"},
};

TEST_LOOP(damage_is_refused_with_its_line, COUNT_OF(damaged))
{
    struct text_problem problem;
    ck_assert_ptr_null(
        text_decode((const uint8_t *)damaged[_i].data, damaged[_i].size, damaged[_i].declared, &problem));
    ck_assert_uint_eq(problem.line, damaged[_i].line);
    assert_contains(problem.message, damaged[_i].message);
}
