#include "scenarios/common/results.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "scenarios/common/run.h"

enum { LONGEST_FOLDER = 1000 };

const char *results_make_folder(const char *output)
{
    static char folder[PATH_MAX];
    struct sentence inside = {0}; /* The dot makes a plain file fail. */
    sentence_add(&inside, "%s/.", output);
    if ((mkdir(output, 0777) != 0 && errno != EEXIST) || !realpath(inside.text, folder))
        run_fail("cannot make the folder %s: %s", output, strerror(errno));
    if (strlen(folder) > LONGEST_FOLDER)
        run_refuse("--output must have a full path of at most %d bytes", LONGEST_FOLDER);
    return folder;
}

static void write_line(FILE *file, json_t *row, bool is_heading)
{
    const char *name, *separator = "";
    json_t *value;
    json_object_foreach(row, name, value)
    {
        if (is_heading || json_is_string(value))
            fprintf(file, "%s%s", separator, is_heading ? name : json_string_value(value));
        else
            fprintf(file, "%s%lld", separator, json_integer_value(value));
        separator = ",";
    }
    fputc('\n', file);
}

void results_write_table(const char *path, const json_t *rows)
{
    FILE *file = fopen(path, "w");
    if (file) {
        write_line(file, json_array_get(rows, 0), true);
        for (size_t i = 0; i < json_array_size(rows); i++)
            write_line(file, json_array_get(rows, i), false);
    }
    if (!file || !close_written(file))
        run_fail("cannot write %s: %s", path, strerror(errno));
}
