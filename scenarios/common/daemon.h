/* An rtid of the run's own, on a free port of the loopback interface. */
#ifndef SCENARIOS_COMMON_DAEMON_H
#define SCENARIOS_COMMON_DAEMON_H

#include <stdint.h>

#include "scenarios/common/children.h"

struct daemon {
    struct child process;
    char address[64];
    uint16_t http_port;       /* 0 without --http */
    const char *const *flags; /* more of them, ending with NULL; or NULL */
    int output;               /* stays open while it runs, in case it prints more */
};

/* Returns once it listens. Stop `process` with children_stop(), even after a failure. */
bool daemon_start(struct daemon *daemon, struct sentence *problem);

#endif
