/* Steps for federations with priorities, on a clock that the test moves. */
#ifndef TESTS_SESSION_PACING_H
#define TESTS_SESSION_PACING_H

#include "tests/support/transcript.h"

#define MICROSECOND UINT64_C(1000)
#define SECOND UINT64_C(1000000000)

extern uint64_t now;

/* As world_begin(). */
void pacing_begin(void);
/* Before the first join. */
void configure(const char *key, const char *value);

/* Answers the latest callback that the actor has been sent. */
void acknowledge(struct actor *actor);
/* Goes on answering until nothing more comes. */
void catch_up(struct actor *actor);

/* `names` is NULL for an interaction class. Times are in microseconds. */
Hla__Traffic *traffic(const char *class, const char *names, uint64_t period, uint64_t worst_case_time);

#endif
