#include "tests/config/support.h"

#include <sys/mman.h>
#include <unistd.h>

struct config config;
char *out, *err;

void forget_config(void)
{
    config_free(&config);
    free(out);
    free(err);
    out = err = NULL;
}

enum config_outcome read_arguments(const char *const *arguments)
{
    forget_config();
    char *argv[16] = {"rtid"};
    int argc = 1;
    while (*arguments)
        argv[argc++] = (char *)*arguments++;
    size_t out_size, err_size;
    FILE *out_stream = open_memstream(&out, &out_size), *err_stream = open_memstream(&err, &err_size);
    enum config_outcome outcome = config_read(&config, argc, argv, out_stream, err_stream);
    fclose(out_stream);
    fclose(err_stream);
    ck_assert_msg((*err != '\0') == (outcome == CONFIG_BAD), "outcome %d with \"%s\"", outcome, err);
    ck_assert_msg((*out != '\0') == (outcome == CONFIG_DONE), "outcome %d with \"%s\"", outcome, out);
    return outcome;
}

const char *file_of_bytes(const void *data, size_t size)
{
    static int descriptor = -1;
    static char path[32];
    if (descriptor >= 0)
        close(descriptor);
    descriptor = memfd_create("rtid.ini", 0);
    ck_assert_int_eq(write(descriptor, data, size), size);
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    return path;
}

const char *file_of(const char *text)
{
    return file_of_bytes(text, strlen(text));
}
