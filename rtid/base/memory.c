#include "rtid/base/memory.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void out_of_memory(void)
{
    fputs("rtid: out of memory\n", stderr);
    abort();
}

void keep_freed_memory_at_hand(void)
{
#ifdef M_TRIM_THRESHOLD
    mallopt(M_TRIM_THRESHOLD, 8 << 20);
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
#endif
}

void give_back_freed_memory(void)
{
#ifdef M_TRIM_THRESHOLD
    malloc_trim(0);
#endif
}

char *copy_text(const char *text)
{
    return allocated(strdup(text));
}

char *format_text(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        out_of_memory();
    return text;
}
