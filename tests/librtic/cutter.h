/* A relay on loopback, in a thread of its own, that cuts its connection at seeded random bytes. */
#ifndef TESTS_LIBRTIC_CUTTER_H
#define TESTS_LIBRTIC_CUTTER_H

#include <stdatomic.h>

#include "scenarios/common/random.h"
#include "tests/librtic/latch.h"
#include "tests/librtic/mock_peer.h"

struct cutter {
    struct mock_peer front; /* its address is where to connect */
    struct sockaddr_in target;
    struct random random;
    atomic_uint mean_bytes; /* between two cuts; 0 for none */
    atomic_bool refuses;    /* it closes each connection at once */
    atomic_uint cuts;
    int orders; /* an eventfd */
    atomic_bool stopping;
    pthread_t thread;
};

/* `target` is HOST:PORT on 127.0.0.1. It carries one connection at a time. */
void cutter_start(struct cutter *cutter, const char *target, uint64_t seed);
void cutter_cut_now(struct cutter *cutter);
void cutter_stop(struct cutter *cutter);

#endif
