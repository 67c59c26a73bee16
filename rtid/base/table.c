#include "rtid/base/table.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "rtid/base/file.h"

#define NO_BREAK_SPACE "\xc2\xa0"

enum { MEBIBYTE = 1 << 20 };

/* Cuts the text into cells, in place. */
struct splitter {
    char *at;
    char separator;
    uint32_t line;
};

bool table_fail(struct text_problem *problem, uint32_t line, const char *format, ...)
{
    problem->line = line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
    text_mend_utf8(problem->message);
    return false;
}

static size_t blank_size(const char *at, char separator)
{
    return strncmp(at, NO_BREAK_SPACE, 2) == 0 ? 2 : (*at == ' ' || *at == '\t') && *at != separator;
}

static char *skip_blanks(char *at, char separator)
{
    while (blank_size(at, separator) > 0)
        at += blank_size(at, separator);
    return at;
}

/* Cuts off the blanks at both ends of [start, end). */
static char *trimmed(char *start, char *end)
{
    *end = '\0';
    start = skip_blanks(start, '\0');
    for (char *at = end = start; *at; at = skip_blanks(at, '\0'))
        end = ++at;
    *end = '\0';
    return start;
}

/* What a spreadsheet writes for a broken formula is not to be passed over. */
static bool is_comment(const char *text)
{
    static const char *const errors[] = {"#REF!", "#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!"};
    for (size_t i = 0; i < COUNT_OF(errors); i++)
        if (strncmp(text, errors[i], strlen(errors[i])) == 0)
            return false;
    return *text == '#';
}

static char *next_line(char *at)
{
    at = strchrnul(at, '\n');
    return at + (*at != '\0');
}

/* The first line that has a separator decides. Tabs count only if it has no other, since they may be padding. */
static char find_separator(char *text)
{
    for (char *line = text; *line; line = next_line(line)) {
        char *at = skip_blanks(line, '\0');
        if (is_comment(at + (*at == '"')))
            continue;
        bool quoted = false, has_tab = false;
        for (; *at && *at != '\n'; at++) {
            quoted ^= *at == '"';
            has_tab |= *at == '\t';
            if (!quoted && (*at == ',' || *at == ';'))
                return *at;
        }
        if (has_tab)
            return '\t';
    }
    return ',';
}

/* Moves the content to where the opening quote was, and returns its end; NULL if the quote is never closed. */
static char *unquote(struct splitter *splitter)
{
    char *end = splitter->at;
    for (char *at = end + 1; *at; at++) {
        if (*at == '"' && *++at != '"') {
            splitter->at = skip_blanks(at, splitter->separator);
            return end;
        }
        splitter->line += *at == '\n';
        *end++ = *at;
    }
    return NULL;
}

static bool split_row(struct splitter *splitter, struct table_row *row, struct text_problem *problem)
{
    const char stops[] = {splitter->separator, '\n', '\0'};
    for (char stop = splitter->separator; stop == splitter->separator;) {
        char *start = splitter->at = skip_blanks(splitter->at, splitter->separator);
        char *end = *start == '"' ? unquote(splitter) : (splitter->at += strcspn(start, stops));
        if (!end)
            return table_fail(problem, row->line, "cell %u opens a quote that is never closed", row->cells.count + 1);
        stop = *splitter->at;
        if (!strchr(stops, stop))
            return table_fail(problem, row->line, "cell %u goes on after its closing quote", row->cells.count + 1);
        splitter->at += stop != '\0';
        vec_push(&row->cells, trimmed(start, end));
    }
    while (row->cells.count > 0 && *row->cells.items[row->cells.count - 1] == '\0')
        row->cells.count--;
    return true;
}

static bool split_rows(struct table *table, struct text_problem *problem)
{
    struct splitter splitter = {table->text, table->separator, 1};
    for (; *splitter.at; splitter.line++) {
        /* Excel's way to name the separator is found like any other. */
        if (is_comment(skip_blanks(splitter.at, splitter.separator)) ||
            (splitter.line == 1 && strncasecmp(splitter.at, "sep=", strlen("sep=")) == 0)) {
            splitter.at = next_line(splitter.at);
            continue;
        }
        struct table_row row = {.line = splitter.line};
        bool split = split_row(&splitter, &row, problem);
        if (split && row.cells.count > 0 && !is_comment(row.cells.items[0]))
            vec_push(&table->rows, row);
        else
            vec_free(&row.cells);
        if (!split)
            return false;
    }
    return true;
}

bool table_parse(struct table *table, const uint8_t *data, size_t size, uint32_t most_mebibytes,
                 struct text_problem *problem)
{
    *table = (struct table){0};
    if (size > (size_t)most_mebibytes * MEBIBYTE)
        return table_fail(problem, 0, "the file is larger than %u MiB", most_mebibytes);
    if (size >= 4 && (memcmp(data, "PK\3\4", 4) == 0 || memcmp(data, "\xd0\xcf\x11\xe0", 4) == 0))
        return table_fail(problem, 0, "this is a workbook or an archive; save the sheet as CSV");
    table->text = text_decode(data, size, NULL, problem);
    if (!table->text)
        return false;
    table->separator = find_separator(table->text);
    if (split_rows(table, problem))
        return true;
    table_free(table);
    return false;
}

bool table_read(struct table *table, const char *path, uint32_t most_mebibytes, struct text_problem *problem)
{
    *table = (struct table){0};
    struct file_content file = file_read(path, (size_t)most_mebibytes * MEBIBYTE);
    bool read = file.error ? table_fail(problem, 0, "cannot read the file: %s", strerror(file.error))
                           : table_parse(table, file.data, file.size, most_mebibytes, problem);
    free(file.data);
    return read;
}

void table_free(struct table *table)
{
    vec_for_each (row, &table->rows)
        vec_free(&row->cells);
    vec_free(&table->rows);
    free(table->text);
    table->text = NULL;
}
