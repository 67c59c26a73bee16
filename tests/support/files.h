/* Files in memory, which leave nothing to clean up: as input, and in place of standard error. */
#ifndef TESTS_SUPPORT_FILES_H
#define TESTS_SUPPORT_FILES_H

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <check.h>

enum { MOST_FILE_PATHS = 16, LARGEST_CAPTURE = 1 << 16 };

/* A path that this process and its children can open. It lasts until MOST_FILE_PATHS more have been made. */
static inline const char *file_of_bytes(const void *content, size_t size)
{
    static char paths[MOST_FILE_PATHS][32];
    static size_t count;
    char *path = paths[count++ % MOST_FILE_PATHS];
    int file = memfd_create("file", 0);
    ck_assert_int_eq(write(file, content, size), size);
    snprintf(path, sizeof paths[0], "/proc/self/fd/%d", file);
    return path;
}

static inline const char *file_of(const char *text)
{
    return file_of_bytes(text, strlen(text));
}

struct capture {
    int file, original;
};

/* A child that is started meanwhile goes on writing to the capture after its end. */
static inline struct capture capture_begin(void)
{
    struct capture capture = {memfd_create("stderr", MFD_CLOEXEC), dup(STDERR_FILENO)};
    dup2(capture.file, STDERR_FILENO);
    return capture;
}

static inline void capture_end(struct capture capture)
{
    dup2(capture.original, STDERR_FILENO);
    close(capture.original);
}

/* All that has been written so far, also after the end. The text lasts until the next call. */
static inline const char *captured(struct capture capture)
{
    static char text[LARGEST_CAPTURE];
    ssize_t size = pread(capture.file, text, sizeof text - 1, 0);
    ck_assert_int_ge(size, 0);
    text[size] = '\0';
    return text;
}

#endif
