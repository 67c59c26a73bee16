/* An INI file as a list of headers and keys, whatever they mean. */
#ifndef RTID_CONFIG_INI_FILE_H
#define RTID_CONFIG_INI_FILE_H

#include <stdbool.h>
#include <stdio.h>

#include "rtid/base/vec.h"

/* `[name value]`, where the value may be empty, or `name = value`. A value has lost its quotes. */
struct ini_item {
    bool is_header;
    char *name, *value;
    uint32_t line;
};

struct ini_file {
    const char *path;
    FILE *err;
    VEC(struct ini_item) items;
};

/* Reads `file->path`. The file must be freed, also on failure. */
bool ini_file_read(struct ini_file *file);
void ini_file_free(struct ini_file *file);

/* Writes "rtid: FILE:LINE: message" to `file->err`, and returns false. */
bool ini_file_fail(const struct ini_file *file, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
