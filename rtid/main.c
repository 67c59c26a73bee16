#include "rtid/fom/check.h"
#include "rtid/net/http.h"
#include "rtid/net/server.h"

enum { EXIT_USAGE = 2 };

static bool run(const struct config *config)
{
    if (config->shows_status)
        return http_show_status(config->http);
    if (config->modules_to_check.count > 0)
        return fom_check_files(fom_bounds_of(&config->limits), config->modules_to_check.items,
                               config->modules_to_check.count, stdout, stderr);
    log_set_level(config->log_level);
    return server_run(config);
}

int main(int argc, char **argv)
{
    struct config config;
    enum config_outcome outcome = config_read(&config, argc, argv, stdout, stderr);
    int status = outcome == CONFIG_BAD ? EXIT_USAGE : EXIT_SUCCESS;
    if (outcome == CONFIG_RUN)
        status = run(&config) ? EXIT_SUCCESS : EXIT_FAILURE;
    config_free(&config);
    return status;
}
