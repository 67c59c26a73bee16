/* Small things that every scenario and benchmark needs. */
#ifndef SCENARIOS_COMMON_BASICS_H
#define SCENARIOS_COMMON_BASICS_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include <jansson.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/* A line for a person, such as the reason for a failure. */
struct sentence {
    char text[1024];
};

/* Appends as much as fits. */
PRINTF_LIKE(2) void sentence_add(struct sentence *sentence, const char *format, ...);

/* Fills a sentence, inside a function whose last named parameter is `format`. */
#define SENTENCE_FROM_ARGUMENTS(sentence, format)                                 \
    do {                                                                          \
        va_list arguments;                                                        \
        va_start(arguments, format);                                              \
        vsnprintf((sentence)->text, sizeof((sentence)->text), format, arguments); \
        va_end(arguments);                                                        \
    } while (0)

/* A JSON string, even if `text` is not UTF-8. */
json_t *json_from_text(const char *text);

/* A member of an object; 0 or "" if there is none of that type. */
json_int_t json_count(const json_t *object, const char *key);
const char *json_text(const json_t *object, const char *key);

/* Of that member of each object in an array. */
json_int_t json_sum(const json_t *objects, const char *key);

/* Sorts the values, of which there is at least one, and returns their median. */
double sort_for_median(double *values, size_t count);

/* Zeroed memory, for free(). Ends the process if there is none. */
void *allocate(size_t count, size_t size);

/* Returns `items`, which has `count`, with room for one more. Ends the process if there is no memory. */
void *make_room(void *items, size_t count, size_t *room, size_t size);

/* Closes it, and returns whether all was written. */
bool close_written(FILE *file);

/* Removes the files in a folder, and then the folder. Ignores failures. */
void remove_flat_folder(const char *path);

/* Monotonic. */
double seconds_now(void);

#endif
