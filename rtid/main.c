#include "rtid/net/server.h"

enum { EXIT_USAGE = 2 };

int main(int argc, char **argv)
{
    struct config config;
    enum config_outcome outcome = config_read(&config, argc, argv, stdout, stderr);
    int status = outcome == CONFIG_BAD ? EXIT_USAGE : EXIT_SUCCESS;
    if (outcome == CONFIG_RUN) {
        log_set_level(config.log_level);
        status = server_run(&config) ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    config_free(&config);
    return status;
}
