/* A target hands one input to the product, and fails as a test does if the product misbehaves. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "tests/services/random_calls.h"

/* Each returns how often it got past the product's checks, which shows that a run was not in vain. The input of all
 * but the first is a run of choices for random_below(), so any bytes will do. */
unsigned fuzz_models(byte_span input);
unsigned fuzz_saves(byte_span input);
unsigned fuzz_calls(byte_span input);
unsigned fuzz_datagrams(byte_span input);
unsigned fuzz_replies(byte_span input);

/* Hashed, since the first draws from neighbouring seeds are much alike. */
static inline size_t random_choices(uint8_t *input, size_t size)
{
    for (size_t i = 0; i < size; i++)
        input[i] = (uint8_t)(bytes_hash((uint8_t *)&(uint32_t){random_below(INT32_MAX)}, sizeof(uint32_t)) >> 24);
    return size;
}

/* Makes an input for fuzz_models() from the samples in models/. */
size_t models_sow(uint8_t *input, size_t room);
/* Moves, drops or repeats an element, or changes a word. Returns the new size. */
size_t models_mutate(uint8_t *input, size_t size, size_t room);

/* Unlike Check's assertions, this costs nothing when it holds. */
#define INSIST(holds, ...) ((holds) ? (void)0 : (void)ck_abort_msg(__VA_ARGS__))

#define ONE_IN(count) (random_below(count) == (count)-1)
#define ONE_OF(array) ((array)[random_below(COUNT_OF(array))])

#endif
