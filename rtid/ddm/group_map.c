#include "rtid/ddm/group_map.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "rtid/base/map.h"

#define OWN_GROUP "*"

/* The cells of the first row. */
enum { KEYWORD, FIRST_DIMENSION, FIRST_SIZE = FIRST_DIMENSION + MAP_AXES, SIZED_HEADER = FIRST_SIZE + MAP_AXES };
enum { DECIMAL = 10 };

static bool read_size(const struct table_row *header, enum map_axis axis, uint32_t *size, struct text_problem *problem)
{
    char *text = header->cells.items[FIRST_SIZE + axis], *end;
    unsigned long number = strtoul(text, &end, DECIMAL);
    /* Some programs write every number with decimals. */
    if (*end == '.' || *end == ',')
        end += 1 + (strspn(end + 1, "0") < 3 ? strspn(end + 1, "0") : 0);
    if (!isdigit((unsigned char)*text) || *end != '\0' || number == 0 || number > MOST_MAP_CELLS)
        return table_fail(problem, header->line, "the number of %s must be a whole number from 1 to %d, not \"%.32s\"",
                          axis == EASTWARD ? "columns" : "rows", MOST_MAP_CELLS, text);
    *size = (uint32_t)number;
    return true;
}

static bool read_header(struct group_map *map, const struct table *table, struct text_problem *problem)
{
    const struct table_row *header = table->rows.items;
    map->header_line = table->rows.count > 0 ? header->line : 1;
    if (table->rows.count == 0 || strcasecmp(header->cells.items[KEYWORD], "grid") != 0 ||
        (header->cells.count != FIRST_SIZE && header->cells.count != SIZED_HEADER))
        return table_fail(problem, map->header_line,
                          "a map must begin with its two dimensions, as in \"grid, X, Y\" or \"grid, X, Y, 32, 32\"");
    for (int axis = 0; axis < MAP_AXES; axis++)
        map->dimensions[axis] = copy_text(header->cells.items[FIRST_DIMENSION + axis]);
    if (!*map->dimensions[EASTWARD] || !*map->dimensions[NORTHWARD] ||
        strcmp(map->dimensions[EASTWARD], map->dimensions[NORTHWARD]) == 0)
        return table_fail(problem, header->line, "a map needs two different dimensions");
    if (header->cells.count == SIZED_HEADER)
        return read_size(header, EASTWARD, &map->cells[EASTWARD], problem) &&
               read_size(header, NORTHWARD, &map->cells[NORTHWARD], problem);
    if (table->rows.count == 1)
        return table_fail(problem, header->line, "add the numbers of columns and rows here, or a table below");
    map->cells[EASTWARD] = table->rows.items[1].cells.count;
    map->cells[NORTHWARD] = table->rows.count - 1;
    return true;
}

static bool check_name(const char *name, uint32_t line, uint32_t position, struct text_problem *problem)
{
    if (*name == '\0')
        return table_fail(problem, line, "cell %u is empty; name its group, or write " OWN_GROUP " for one of its own",
                          position);
    if (strlen(name) > LONGEST_GROUP_NAME)
        return table_fail(problem, line, "the name in cell %u has more than %d bytes", position, LONGEST_GROUP_NAME);
    for (const char *at = name; *at; at++)
        if (iscntrl((unsigned char)*at))
            return table_fail(problem, line, "cell %u holds a tab, a line break or another control character",
                              position);
    if (*name == '#' || (*name == *OWN_GROUP && name[1]))
        return table_fail(problem, line, "cell %u is \"%.32s\", but a group's name cannot begin with %c", position,
                          name, *name);
    return true;
}

static bool check_table(const struct group_map *map, const struct table *table, struct text_problem *problem)
{
    uint32_t columns = map->cells[EASTWARD], rows = map->cells[NORTHWARD], given = table->rows.count - 1;
    if ((uint64_t)columns * rows > MOST_MAP_CELLS)
        return table_fail(problem, map->header_line, "%u by %u cells are more than the %d that a map may have", columns,
                          rows, MOST_MAP_CELLS);
    for (uint32_t i = 1; i <= given; i++) {
        const struct table_row *row = &table->rows.items[i];
        if (row->cells.count != columns)
            return table_fail(problem, row->line, "this row has %u cell%s, but the map has %u column%s",
                              row->cells.count, row->cells.count == 1 ? "" : "s", columns, columns == 1 ? "" : "s");
        for (uint32_t column = 0; column < columns; column++)
            if (!check_name(row->cells.items[column], row->line, column + 1, problem))
                return false;
    }
    return given == 0 || given == rows ||
           table_fail(problem, map->header_line, "this says that the number of rows is %u, but the table has %u", rows,
                      given);
}

/* Spreadsheets change the case of what is typed, so it does not count. Folds `name` in place, to be a key. */
static void name_cell(struct group_map *map, struct name_map *first_cells, char *name, uint32_t *group)
{
    char spelling[LONGEST_GROUP_NAME + 1];
    snprintf(spelling, sizeof spelling, "%s", name);
    for (char *at = name; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    const uint32_t *first = name_map_get(first_cells, name);
    if (first) {
        *group = *first;
        return;
    }
    vec_push(&map->names, copy_text(spelling));
    name_map_add(first_cells, name, group);
}

static void number_groups(struct group_map *map, const struct table *table)
{
    uint32_t columns = map->cells[EASTWARD], rows = map->cells[NORTHWARD];
    struct name_map first_cells = {0};
    uint32_t *group = map->cell_groups = allocate((size_t)columns * rows * sizeof *group);
    for (uint32_t row = 0; row < rows; row++) {
        for (uint32_t column = 0; column < columns; column++, group++) {
            char *name = table->rows.count > 1 ? table->rows.items[rows - row].cells.items[column] : OWN_GROUP;
            *group = map->names.count;
            if (*name == *OWN_GROUP)
                vec_push(&map->names, format_text(OWN_GROUP "%u,%u", column, row));
            else
                name_cell(map, &first_cells, name, group);
        }
    }
    name_map_free(&first_cells);
}

/* Frees the table. */
static struct group_map *map_from(const char *source, struct table *table, struct text_problem *problem)
{
    struct group_map *map = allocate(sizeof *map);
    *map = (struct group_map){.references = 1, .source = copy_text(source)};
    if (read_header(map, table, problem) && check_table(map, table, problem)) {
        number_groups(map, table);
    } else {
        group_map_release(map);
        map = NULL;
    }
    table_free(table);
    return map;
}

struct group_map *group_map_parse(const char *source, const uint8_t *data, size_t size, struct text_problem *problem)
{
    struct table table;
    return table_parse(&table, data, size, MOST_MAP_MEBIBYTES, problem) ? map_from(source, &table, problem) : NULL;
}

struct group_map *group_map_read(const char *path, struct text_problem *problem)
{
    struct table table;
    return table_read(&table, path, MOST_MAP_MEBIBYTES, problem) ? map_from(path, &table, problem) : NULL;
}

struct group_map *group_map_retain(struct group_map *map)
{
    if (map)
        map->references++;
    return map;
}

void group_map_release(struct group_map *map)
{
    if (!map || --map->references > 0)
        return;
    vec_for_each (name, &map->names)
        free(*name);
    vec_free(&map->names);
    for (int axis = 0; axis < MAP_AXES; axis++)
        free(map->dimensions[axis]);
    free(map->cell_groups);
    free(map->source);
    free(map);
}

char *group_map_complaint(const char *source, const struct text_problem *problem)
{
    return problem->line ? format_text("%s:%u: %s", source, problem->line, problem->message)
                         : format_text("%s: %s", source, problem->message);
}
