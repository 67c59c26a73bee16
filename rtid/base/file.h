/* Reading a whole file, which may be a pipe. */
#ifndef RTID_BASE_FILE_H
#define RTID_BASE_FILE_H

#include <stddef.h>
#include <stdint.h>

struct file_content {
    uint8_t *data; /* for free(), even after an error */
    size_t size;
    int error; /* an error number, or 0 */
};

/* Of a file with more than `limit` bytes, reads just one more, so that the caller can refuse it. */
struct file_content file_read(const char *path, size_t limit);

#endif
