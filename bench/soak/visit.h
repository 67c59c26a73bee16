/* A process that joins a federation, makes itself at home, and meets its fate. */
#ifndef BENCH_SOAK_VISIT_H
#define BENCH_SOAK_VISIT_H

#include <stdbool.h>

enum fate { FATE_KILLED, FATE_RESUMES, FATE_RESIGNS, FATE_COUNT };

struct visit {
    const char *address; /* the proxy's, for one that resumes */
    const char *federation;
    enum fate fate;
    bool datagrams;
};

/* Ends by SIGKILL, or else with status 0. */
_Noreturn void visit_play(const struct visit *visit);

#endif
