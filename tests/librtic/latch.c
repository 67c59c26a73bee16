#include "tests/librtic/latch.h"

#include "tests/support/suite.h"

void latch_raise(struct latch *latch)
{
    pthread_mutex_lock(&latch->mutex);
    latch->count++;
    pthread_cond_broadcast(&latch->raised);
    pthread_mutex_unlock(&latch->mutex);
}

void latch_await(struct latch *latch, unsigned count)
{
    pthread_mutex_lock(&latch->mutex);
    while (latch->count < count)
        pthread_cond_wait(&latch->raised, &latch->mutex);
    pthread_mutex_unlock(&latch->mutex);
}

unsigned latch_count(struct latch *latch)
{
    pthread_mutex_lock(&latch->mutex);
    unsigned count = latch->count;
    pthread_mutex_unlock(&latch->mutex);
    return count;
}

static void raise_latch(void *latch)
{
    latch_raise(latch);
}

void latch_raise_at_exit(struct latch *latch)
{
    pthread_key_t key;
    ck_assert_int_eq(pthread_key_create(&key, raise_latch), 0);
    pthread_setspecific(key, latch);
}

pthread_t start_thread(void *(*run)(void *), void *argument)
{
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, run, argument), 0);
    return thread;
}
