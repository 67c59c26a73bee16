/* A table as a spreadsheet saves it: in any encoding that text.h reads, with commas, semicolons or tabs between the
 * cells, which may be quoted. */
#ifndef RTID_BASE_TABLE_H
#define RTID_BASE_TABLE_H

#include "rtid/base/text.h"
#include "rtid/base/vec.h"

/* Cells have lost their quotes and the blanks around them, and empty cells at the end of a row are left out. */
struct table_row {
    uint32_t line;
    VEC(char *) cells;
};

/* Empty rows are left out, and so are comments: rows that begin with '#'. */
struct table {
    VEC(struct table_row) rows;
    char separator;
    char *text;
};

/* On failure these leave nothing to free. The problem's line is 0 if it is with the file as a whole. */
bool table_parse(struct table *table, const uint8_t *data, size_t size, uint32_t most_mebibytes,
                 struct text_problem *problem);
bool table_read(struct table *table, const char *path, uint32_t most_mebibytes, struct text_problem *problem);
void table_free(struct table *table);

/* Fills in `problem`, and returns false. */
bool table_fail(struct text_problem *problem, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
