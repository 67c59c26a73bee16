/* Another RTI, which the user has installed: its server, and peer_bench.cpp compiled against its library. */
#ifndef BENCH_MICRO_DRIVER_PEER_H
#define BENCH_MICRO_DRIVER_PEER_H

#include "scenarios/common/children.h"

/* The part of the build directory that has the floor, peer_bench.cpp and its FOM. */
#define MICRO_FOLDER "bench/micro"
#define PEER_FOM "peer_bench.xml"

struct peer {
    const char *prefix, *flags, *server_pattern, *address_pattern; /* the options */

    struct sentence folder, program, address;
    struct child server;
};

/* Returns once the server listens. Fails the run if it cannot. */
void peer_start(struct peer *peer);

/* Stops the server and removes the program, as far as either exists. */
void peer_stop(struct peer *peer);

#endif
