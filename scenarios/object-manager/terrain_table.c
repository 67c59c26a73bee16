#include "scenarios/object-manager/terrain_table.h"

#include <string.h>
#include <strings.h>

#include "rtid/base/map.h"
#include "rtid/base/table.h"
#include "scenarios/object-manager/numbers.h"

enum { MOST_MEBIBYTES = 256 };

enum column { NAME, KIND, X, Y, STRENGTH, COLUMN_COUNT };

static const char *const headings[COLUMN_COUNT] = {"name", "kind", "x", "y", "strength"};

struct reading {
    const struct table_row *header, *end;
    uint32_t places[COLUMN_COUNT];
    char decimal_mark; /* 0 if nothing shows it */
    struct name_map rows_by_name;
    struct text_problem *problem;
};

static const char *cell_of(const struct reading *reading, const struct table_row *row, enum column column)
{
    return reading->places[column] < row->cells.count ? row->cells.items[reading->places[column]] : "";
}

static bool find_column(struct reading *reading, enum column column)
{
    const struct table_row *header = reading->header;
    size_t found = 0;
    for (uint32_t i = 0; i < header->cells.count; i++) {
        if (strcasecmp(header->cells.items[i], headings[column]) == 0) {
            reading->places[column] = i;
            found++;
        }
    }
    return found == 1 ||
           table_fail(reading->problem, header->line,
                      "the header has %s column \"%s\"; it needs name, kind, x, y and strength, once each",
                      found ? "more than one" : "no", headings[column]);
}

/* Rows of one cell above the header are titles. */
static bool read_header(struct reading *reading, const struct table *table)
{
    if (table->rows.count == 0)
        return table_fail(reading->problem, 0, "the table is empty; it needs the header name, kind, x, y, strength");
    reading->header = table->rows.items;
    reading->end = table->rows.items + table->rows.count;
    while (reading->header->cells.count == 1 && reading->header + 1 < reading->end)
        reading->header++;
    if (reading->header->cells.count == 1)
        reading->header = table->rows.items;
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        if (!find_column(reading, column))
            return false;
    return true;
}

/* The first number that shows the mark decides. Failing that, commas between the cells imply a decimal point. */
static char find_decimal_mark(const struct reading *reading, char separator)
{
    bool has_comma = false;
    for (const struct table_row *row = reading->header + 1; row < reading->end; row++) {
        for (enum column column = X; column <= STRENGTH; column++) {
            char mark = number_decimal_mark(cell_of(reading, row, column));
            if (mark)
                return mark;
            has_comma |= strchr(cell_of(reading, row, column), ',') != NULL;
        }
    }
    return separator == ',' && !has_comma ? '.' : '\0';
}

static bool read_number(const struct reading *reading, const struct table_row *row, enum column column, double *value)
{
    const char *text = cell_of(reading, row, column), *heading = headings[column];
    char mark = reading->decimal_mark;
    if (!number_read(text, '.', value) && !number_read(text, ',', value))
        return table_fail(reading->problem, row->line, "%s must be a number, not \"%.40s\"", heading, text);
    if (!mark && strpbrk(text, ".,"))
        return table_fail(reading->problem, row->line,
                          "%s is %s, which may have decimals or thousands; add a 0 to decimals, or leave the mark out",
                          heading, text);
    return !mark || number_read(text, mark, value) ||
           table_fail(reading->problem, row->line, "%s is %.40s, but other numbers have a decimal %s", heading, text,
                      mark == '.' ? "point" : "comma");
}

static bool read_label(const struct reading *reading, const struct table_row *row, enum column column, char *label)
{
    const char *text = cell_of(reading, row, column);
    if (!*text)
        return table_fail(reading->problem, row->line, "the %s is missing", headings[column]);
    if (strlen(text) > LONGEST_LABEL)
        return table_fail(reading->problem, row->line, "the %s is longer than %d bytes", headings[column],
                          LONGEST_LABEL);
    if (strchr(text, '\n'))
        return table_fail(reading->problem, row->line, "the %s has a line break; is a quote missing?",
                          headings[column]);
    memcpy(label, text, strlen(text) + 1);
    return true;
}

static bool read_row(struct reading *reading, const struct table_row *row, struct static_object *object)
{
    if (row->cells.count > reading->header->cells.count)
        return table_fail(reading->problem, row->line,
                          "this row has %u cells, but the header has %u; put a value with a separator in quotes",
                          row->cells.count, reading->header->cells.count);
    if (!read_label(reading, row, NAME, object->name) || !read_label(reading, row, KIND, object->kind) ||
        !read_number(reading, row, X, &object->position.x) || !read_number(reading, row, Y, &object->position.y) ||
        !read_number(reading, row, STRENGTH, &object->strength))
        return false;
    if (object->strength < 0)
        return table_fail(reading->problem, row->line, "strength must not be negative, but is %g", object->strength);
    const struct table_row *earlier = name_map_get(&reading->rows_by_name, object->name);
    if (earlier)
        return table_fail(reading->problem, row->line, "line %u already has the name \"%s\"", earlier->line,
                          object->name);
    name_map_add(&reading->rows_by_name, object->name, (void *)row);
    object->version = 1;
    return true;
}

static bool read_rows(struct reading *reading, const struct table *table, struct terrain_table *terrain)
{
    reading->decimal_mark = find_decimal_mark(reading, table->separator);
    terrain->objects = allocate_zeroed(table->rows.count, sizeof *terrain->objects);
    for (const struct table_row *row = reading->header + 1; row < reading->end; row++)
        if (!read_row(reading, row, &terrain->objects[terrain->count++]))
            return false;
    return true;
}

bool terrain_table_read(struct terrain_table *terrain, const char *path, struct text_problem *problem)
{
    *terrain = (struct terrain_table){0};
    struct table table;
    if (!table_read(&table, path, MOST_MEBIBYTES, problem))
        return false;
    struct reading reading = {.problem = problem};
    bool read = read_header(&reading, &table) && read_rows(&reading, &table, terrain);
    name_map_free(&reading.rows_by_name);
    table_free(&table);
    if (!read) {
        free(terrain->objects);
        *terrain = (struct terrain_table){0};
    }
    return read;
}
