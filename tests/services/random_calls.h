/* Random arguments for any call, drawn from so few values that they often make sense. */
#ifndef TESTS_SERVICES_RANDOM_CALLS_H
#define TESTS_SERVICES_RANDOM_CALLS_H

#include "tests/services/support.h"

void random_seed(unsigned seed);
/* For a fuzzer: the draws are read from these bytes, and go on from a fixed seed once those have run out. */
void random_follow(byte_span choices);
bool random_has_choices(void);
uint32_t random_below(uint32_t bound);

/* Mostly fits the state of `federate`, which may be NULL. */
void *random_arguments(enum call_number number, const struct federate *federate);
/* The same, for any message of the protocol. */
void *random_content(const ProtobufCMessageDescriptor *type, const struct federate *federate);
enum call_number random_call(const struct actor *actor);
/* Joins with a share in everything. */
struct actor *random_recruit(void);

#endif
