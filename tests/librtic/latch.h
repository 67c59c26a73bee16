/* A count that threads wait for. */
#ifndef TESTS_LIBRTIC_LATCH_H
#define TESTS_LIBRTIC_LATCH_H

#include <pthread.h>

/* Starts zeroed. */
struct latch {
    pthread_mutex_t mutex;
    pthread_cond_t raised;
    unsigned count;
};

void latch_raise(struct latch *latch);
void latch_await(struct latch *latch, unsigned count);
unsigned latch_count(struct latch *latch);

/* Raises it when this thread ends. One latch for each thread. */
void latch_raise_at_exit(struct latch *latch);

pthread_t start_thread(void *(*run)(void *), void *argument);

#endif
