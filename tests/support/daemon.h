/* The build's rtid, run on a free port for one test. A failure here fails the test. */
#ifndef TESTS_SUPPORT_DAEMON_H
#define TESTS_SUPPORT_DAEMON_H

#include <sys/types.h>

enum { DAEMON_ADDRESS_SIZE = 64 };

struct daemon {
    pid_t pid;                              /* 0 once it has ended */
    int output;                             /* the rest of its standard output */
    char address[DAEMON_ADDRESS_SIZE];      /* HOST:PORT */
    char tls_address[DAEMON_ADDRESS_SIZE];  /* likewise, after --tls-listen */
    char http_address[DAEMON_ADDRESS_SIZE]; /* and after --http, which must follow that */
};

/* Returns once it listens, on 127.0.0.1, logging only errors and resuming nothing, unless `flags` says otherwise.
 * `flags` is NULL, or ends with NULL. rtid does not outlive the test's process. */
struct daemon daemon_start(const char *const *flags);

/* Ends it with SIGTERM, and checks that it exits cleanly. Does nothing if it has been ended already. */
void daemon_stop(struct daemon *daemon);

/* Ends it as a crash would. */
void daemon_kill(struct daemon *daemon);

#endif
