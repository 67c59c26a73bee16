/* inih gets one key's line at a time. Given a whole file it would cut long lines and section names short, take
 * indented lines for continuations, and say nothing of a section that has no keys. */
#include "rtid/config/ini_file.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

#include <ini.h>

#include "rtid/base/file.h"
#include "rtid/base/text.h"

enum {
    MOST_MEBIBYTES = 1,
    LONGEST_LINE = INI_MAX_LINE - sizeof "\r\n",
    /* inih would start a comment at a semicolon in quotes. Decoded text has no carriage returns, so one stands in. */
    QUOTED_SEMICOLON = '\r',
};

bool ini_file_fail(const struct ini_file *file, uint32_t line, const char *format, ...)
{
    fprintf(file->err, "rtid: %s:%u: ", file->path, line);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(file->err, format, arguments);
    va_end(arguments);
    fputc('\n', file->err);
    return false;
}

static bool is_quote(char character)
{
    return character == '"' || character == '\'';
}

/* Also true of an empty text. */
static bool is_only_comment(const char *text)
{
    text += strspn(text, " \t");
    return *text == '\0' || *text == ';' || *text == '#';
}

static void replace(char *text, const char *end, char from, char to)
{
    for (; text < end; text++)
        if (*text == from)
            *text = to;
}

static char *copy_unquoted(const char *text)
{
    size_t length = strlen(text);
    bool quoted = length >= 2 && is_quote(text[0]) && text[length - 1] == text[0];
    return quoted ? allocated(strndup(text + 1, length - 2)) : copy_text(text);
}

static bool read_header(struct ini_file *file, char *text, uint32_t line)
{
    char *end = strchr(text, ']');
    while (end && !is_only_comment(end + 1))
        end = strchr(end + 1, ']');
    if (!end)
        return ini_file_fail(file, line, "a section's header must end with ] and have a line to itself");
    *end = '\0';
    char *name = text_trim(text + 1);
    size_t length = strcspn(name, " \t");
    vec_push(&file->items,
             (struct ini_item){true, allocated(strndup(name, length)), copy_unquoted(text_trim(name + length)), line});
    return true;
}

/* A comment starts after a blank, outside the quotes around a value. */
static void cut_comment(char *text)
{
    char *at = text + strcspn(text, "=:");
    if (*at) {
        char *value = at + 1 + strspn(at + 1, " \t"), *end = is_quote(*value) ? strchr(value + 1, *value) : NULL;
        if (end) {
            replace(value, end, ';', QUOTED_SEMICOLON);
            at = end;
        }
    }
    while (*at && !(isspace((unsigned char)at[0]) && (at[1] == ';' || at[1] == '#')))
        at++;
    *at = '\0';
}

static int on_key(void *data, const char *section, const char *name, const char *value)
{
    (void)section;
    struct ini_item *item = data;
    item->name = copy_text(name);
    item->value = copy_unquoted(value);
    replace(item->value, item->value + strlen(item->value), QUOTED_SEMICOLON, ';');
    return true;
}

static bool read_key(struct ini_file *file, char *text, uint32_t line)
{
    cut_comment(text);
    text = text_trim(text);
    if (strlen(text) > LONGEST_LINE)
        return ini_file_fail(file, line, "the line passes the limit of %d bytes, comment aside", LONGEST_LINE);
    struct ini_item item = {.line = line};
    ini_parse_string(text, on_key, &item);
    if (!item.name)
        return ini_file_fail(file, line, "a line must be \"key = value\", \"[section]\" or a comment, not \"%s\"",
                             text);
    vec_push(&file->items, item);
    return true;
}

/* Text that is pasted from a web page or a document has them where it shows spaces. */
static void replace_no_break_spaces(char *text)
{
    for (const char *from = text; *from; from++) {
        if (strncmp(from, "\xc2\xa0", 2) == 0) {
            *text++ = ' ';
            from++;
        } else {
            *text++ = *from;
        }
    }
    *text = '\0';
}

static bool read_lines(struct ini_file *file, char *rest)
{
    replace_no_break_spaces(rest);
    for (uint32_t line = 1; rest; line++) {
        char *text = text_trim(strsep(&rest, "\n"));
        if (!is_only_comment(text) && !(*text == '[' ? read_header(file, text, line) : read_key(file, text, line)))
            return false;
    }
    return true;
}

static bool read_bytes(struct ini_file *file, const uint8_t *data, size_t size)
{
    struct text_problem problem;
    char *text = text_decode(data, size, NULL, &problem);
    bool read = text ? read_lines(file, text) : ini_file_fail(file, problem.line, "%s", problem.message);
    free(text);
    return read;
}

bool ini_file_read(struct ini_file *file)
{
    size_t limit = (size_t)MOST_MEBIBYTES << 20;
    struct file_content content = file_read(file->path, limit);
    bool read = false;
    if (content.error)
        fprintf(file->err, "rtid: cannot read %s: %s\n", file->path, strerror(content.error));
    else if (content.size > limit)
        ini_file_fail(file, 1, "the file passes the limit of %d MiB", MOST_MEBIBYTES);
    else
        read = read_bytes(file, content.data, content.size);
    free(content.data);
    return read;
}

void ini_file_free(struct ini_file *file)
{
    vec_for_each (item, &file->items) {
        free(item->name);
        free(item->value);
    }
    vec_free(&file->items);
}
