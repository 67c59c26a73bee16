#include "scenarios/common/basics.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

void sentence_add(struct sentence *sentence, const char *format, ...)
{
    struct sentence more;
    SENTENCE_FROM_ARGUMENTS(&more, format);
    size_t length = strlen(sentence->text);
    size_t added = strnlen(more.text, sizeof sentence->text - length - 1);
    memcpy(sentence->text + length, more.text, added);
    sentence->text[length + added] = '\0';
}

json_t *json_from_text(const char *text)
{
    json_t *string = json_string(text);
    if (string)
        return string;
    struct sentence ascii = {0};
    for (; *text; text++)
        sentence_add(&ascii, "%c", isascii(*text) ? *text : '?');
    return json_string(ascii.text);
}

json_int_t json_count(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

const char *json_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

json_int_t json_sum(const json_t *objects, const char *key)
{
    json_int_t total = 0;
    for (size_t i = 0; i < json_array_size(objects); i++)
        total += json_count(json_array_get(objects, i), key);
    return total;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double sort_for_median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, by_value);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

static void *or_abort(void *memory)
{
    if (!memory) {
        fputs("out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return or_abort(calloc(count ? count : 1, size));
}

void *make_room(void *items, size_t count, size_t *room, size_t size)
{
    if (count < *room)
        return items;
    *room = 2 * count + 1;
    return or_abort(reallocarray(items, *room, size));
}

bool close_written(FILE *file)
{
    bool intact = !ferror(file);
    return fclose(file) == 0 && intact;
}

void remove_flat_folder(const char *path)
{
    DIR *files = opendir(path);
    if (!files)
        return;
    for (const struct dirent *file; (file = readdir(files));)
        unlinkat(dirfd(files), file->d_name, 0);
    closedir(files);
    rmdir(path);
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
