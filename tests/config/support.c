#include "tests/config/support.h"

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
