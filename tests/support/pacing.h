/* A world on a clock that the test moves, and descriptions of its traffic. */
#ifndef TESTS_SUPPORT_PACING_H
#define TESTS_SUPPORT_PACING_H

#include "tests/support/transcript.h"

#define MICROSECOND UINT64_C(1000)
#define SECOND UINT64_C(1000000000)

extern uint64_t now;

/* As world_begin(). */
void pacing_begin(void);

/* `names` is NULL for an interaction class. Times are in microseconds. */
Hla__Traffic *traffic(const char *class, const char *names, uint64_t period, uint64_t worst_case_time);

#endif
