#include "rtid/base/utf16.h"

#include <iconv.h>
#include <stdbool.h>
#include <string.h>

#include "rtid/base/memory.h"

/* Returns whether it has converted everything. Neither way makes the text more than twice as large. */
static bool convert(const char *to, const char *from, const void *input, size_t input_size, char **output, size_t *size)
{
    size_t room = 2 * input_size;
    char *in = (char *)input, *out = *output = allocate(room + 1);
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1)
        out_of_memory();
    iconv(converter, &in, &input_size, &out, &room);
    iconv_close(converter);
    *out = '\0';
    *size = (size_t)(out - *output);
    return input_size == 0;
}

uint8_t *text_to_utf16be(const char *utf8, size_t *size)
{
    char *units;
    convert("UTF-16BE", "UTF-8", utf8, strlen(utf8), &units, size);
    return (uint8_t *)units;
}

char *text_from_utf16be(const uint8_t *units, size_t size)
{
    char *text;
    size_t length;
    if (convert("UTF-8", "UTF-16BE", units, size, &text, &length) && strlen(text) == length)
        return text;
    free(text);
    return NULL;
}
