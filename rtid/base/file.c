#include "rtid/base/file.h"

#include <errno.h>
#include <stdio.h>

#include "rtid/base/memory.h"

struct file_content file_read(const char *path, size_t limit)
{
    struct file_content content = {.data = allocate(limit + 1)};
    FILE *stream = fopen(path, "rbe");
    if (stream)
        content.size = fread(content.data, 1, limit + 1, stream);
    if (!stream || ferror(stream))
        content.error = errno;
    if (stream)
        fclose(stream);
    content.data = reallocate(content.data, content.size + 1, 1);
    return content;
}
