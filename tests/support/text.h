/* Helpers for tests of what rtid reads and says. */
#ifndef TESTS_SUPPORT_TEXT_H
#define TESTS_SUPPORT_TEXT_H

#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include <check.h>

static inline void assert_contains(const char *text, const char *part)
{
    ck_assert_msg(strstr(text, part), "\"%.600s\" does not contain \"%s\"", text, part);
}

struct encoded {
    uint8_t data[4096];
    size_t size;
};

/* UTF-8 text, as an editor would save it in `encoding`. */
static inline struct encoded encode_text(const char *text, const char *encoding)
{
    struct encoded encoded = {0};
    char *from = (char *)text, *to = (char *)encoded.data;
    size_t left = strlen(text), room = sizeof encoded.data;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    encoded.size = sizeof encoded.data - room;
    return encoded;
}

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

#endif
