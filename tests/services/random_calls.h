/* Random arguments for any call, drawn from so few values that they often make sense. */
#ifndef TESTS_SERVICES_RANDOM_CALLS_H
#define TESTS_SERVICES_RANDOM_CALLS_H

#include "tests/services/support.h"

void random_seed(unsigned seed);
uint32_t random_below(uint32_t bound);

/* Mostly fits the state of `federate`, which may be NULL. */
void *random_arguments(enum call_number number, const struct federate *federate);
enum call_number random_call(const struct actor *actor);
/* Joins with a share in everything. */
struct actor *random_recruit(void);

#endif
