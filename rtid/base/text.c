#include "rtid/base/text.h"

#include <ctype.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "rtid/base/memory.h"

enum { MOST_UTF8_BYTES_PER_BYTE = 3 };

/* The length of the valid sequence that starts the `size` bytes, or 0. */
static size_t sequence_length(const uint8_t *bytes, size_t size)
{
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (bytes[0] < 0x80)
        return 1;
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8 || length > size)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || surrogate ? 0 : length;
}

static size_t valid_prefix(const uint8_t *bytes, size_t size)
{
    size_t at = 0, length;
    while (at < size && (length = bytes[at] < 0x80 ? 1 : sequence_length(bytes + at, size - at)) > 0)
        at += length;
    return at;
}

bool text_is_utf8(const char *text)
{
    size_t size = strlen(text);
    return valid_prefix((const uint8_t *)text, size) == size;
}

void text_mend_utf8(char *text)
{
    size_t size = strlen(text), at = 0;
    while ((at += valid_prefix((const uint8_t *)text + at, size - at)) < size)
        text[at] = '?';
}

/* The controls, then U+2028 to U+202E and U+2066 to U+2069, which break lines or set their direction. */
static bool is_control(const uint8_t *bytes, size_t length)
{
    if (length < 3)
        return length == 1 ? bytes[0] < ' ' || bytes[0] == 0x7f : bytes[0] == 0xc2 && bytes[1] < 0xa0;
    return bytes[0] == 0xe2 && ((bytes[1] == 0x80 && bytes[2] >= 0xa8 && bytes[2] <= 0xae) ||
                                (bytes[1] == 0x81 && bytes[2] >= 0xa6 && bytes[2] <= 0xa9));
}

void text_escape(char *to, const char *from)
{
    for (const uint8_t *at = (const uint8_t *)from, *end = at + strlen(from); at < end;) {
        size_t length = sequence_length(at, (size_t)(end - at));
        if (length == 0 || is_control(at, length)) {
            to += snprintf(to, TEXT_ESCAPE_SIZE + 1, "\\x%02x", *at++);
        } else {
            to = mempcpy(to, at, length);
            at += length;
        }
    }
    *to = '\0';
}

char *text_trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        text[--length] = '\0';
    while (isspace((unsigned char)*text))
        text++;
    return text;
}

/* The form of Unicode that a byte-order mark shows, or the zero byte in the first character; otherwise NULL. */
static const char *marked_encoding(const uint8_t *data, size_t size)
{
    static const struct {
        const char *encoding, *mark;
        size_t size;
    } marks[] = {
        {"UTF-8", "\xef\xbb\xbf", 3}, {"UTF-32LE", "\xff\xfe\0\0", 4}, {"UTF-32BE", "\0\0\xfe\xff", 4},
        {"UTF-16LE", "\xff\xfe", 2},  {"UTF-16BE", "\xfe\xff", 2},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (size >= marks[i].size && memcmp(data, marks[i].mark, marks[i].size) == 0)
            return marks[i].encoding;
    if (size >= 2 && (data[0] == 0) != (data[1] == 0))
        return data[0] ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

/* Whether most of what is not ASCII is valid UTF-8. If so, the rest is damage, and not the sign of a code page. */
static bool is_mainly_utf8(const uint8_t *data, size_t size)
{
    size_t valid = 0, invalid = 0;
    for (size_t at = 0; at < size;) {
        size_t length = sequence_length(data + at, size - at);
        valid += length > 1;
        invalid += length == 0;
        at += length ? length : 1;
    }
    return valid >= invalid;
}

static bool starts_with(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

/* Federates choose the name, so it may not reach every converter that libc can load. */
static bool is_common_code_page(const char *name)
{
    static const char *const families[] = {"ISO-8859-", "ISO8859-", "latin", "windows-", "cp125",    "KOI8-",
                                           "Shift_JIS", "EUC-",     "GB",    "Big5",     "macintosh"};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (starts_with(name, families[i]))
            return strchr(name, '/') == NULL;
    return false;
}

static const char *choose_encoding(const uint8_t *data, size_t size, const char *declared)
{
    const char *marked = marked_encoding(data, size);
    if (marked)
        return marked;
    if (!declared || starts_with(declared, "UTF") || strcasestr(declared, "ASCII"))
        return is_mainly_utf8(data, size) ? "UTF-8" : "Windows-1252";
    if (valid_prefix(data, size) == size)
        return "UTF-8";
    return is_common_code_page(declared) ? declared : NULL;
}

/* Drops byte-order marks at the start and makes every line end in "\n". Returns the number of the last line. */
static uint32_t normalize(char *text)
{
    const char *from = text;
    uint32_t line = 1;
    while (strncmp(from, "\xef\xbb\xbf", 3) == 0)
        from += 3;
    for (; *from; from++) {
        if (from[0] == '\r' && from[1] == '\n')
            continue;
        *text = *from;
        if (*text == '\r')
            *text = '\n';
        line += *text++ == '\n';
    }
    *text = '\0';
    return line;
}

static char *copy_normalized(const uint8_t *data, size_t size)
{
    char *text = allocated(strndup((const char *)data, size));
    normalize(text);
    return text;
}

char *text_decode(const uint8_t *data, size_t size, const char *declared, struct text_problem *problem)
{
    if (size > 0 && !memchr(data, 0, size) && valid_prefix(data, size) == size)
        return copy_normalized(data, size); /* the usual case, which needs no converter */
    const char *encoding = choose_encoding(data, size, declared);
    iconv_t converter = encoding ? iconv_open("UTF-8", encoding) : NULL;
    if (!encoding || (intptr_t)converter == -1) {
        problem->line = 1;
        snprintf(problem->message, sizeof problem->message, "cannot read the encoding %.40s; save the file as UTF-8",
                 encoding ? encoding : declared);
        return NULL;
    }
    size_t room = size * MOST_UTF8_BYTES_PER_BYTE;
    char *text = allocate(room + 1), *from = (char *)data, *end = text;
    if (size > 0)
        iconv(converter, &from, &size, &end, &room);
    iconv(converter, NULL, NULL, &end, &room); /* Some converters hold the last character back. */
    iconv_close(converter);

    /* libc lets through some sequences that are no longer UTF-8. */
    size_t length = (size_t)(end - text), valid = valid_prefix((const uint8_t *)text, length);
    text[valid] = '\0';
    bool has_zero = strlen(text) < valid;
    problem->line = normalize(text);
    if (!has_zero && size == 0 && valid == length)
        return reallocate(text, strlen(text) + 1, 1);
    if (has_zero)
        snprintf(problem->message, sizeof problem->message, "there is a zero byte here, so this is not a text file");
    else
        snprintf(problem->message, sizeof problem->message, "this line is not valid %.40s; save the file as UTF-8",
                 encoding);
    free(text);
    return NULL;
}
