/* A process on the loopback interface between federates and rtid. It cuts each TCP connection after a seeded random
 * number of bytes, counting both directions together. */
#ifndef BENCH_CHAOS_PROXY_H
#define BENCH_CHAOS_PROXY_H

#include <stdatomic.h>
#include <stdint.h>

#include "scenarios/common/children.h"

/* Of a connection that opens a new session, since rtic_connect() fails if it is cut. A resume is not spared. */
enum { SPARED_BYTES = 1024 };

struct cuts {
    atomic_long towards_rtid, towards_federate;
    atomic_long in_handshake; /* those of them that came before the answer to a resume request had passed */
};

struct proxy {
    struct child process;
    struct sentence address;
    struct cuts *cuts; /* shared with the process */
};

/* In front of the run's own rtid. A failure fails the run. Stop `process` with children_stop(). */
void proxy_start(struct proxy *proxy, int64_t most_bytes, uint64_t seed);

#endif
