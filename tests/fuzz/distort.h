/* Small wrong turns in messages that are otherwise right, chosen by random_below(). Memory is the world's. */
#ifndef TESTS_FUZZ_DISTORT_H
#define TESTS_FUZZ_DISTORT_H

#include "tests/fuzz/targets.h"

/* Changes, drops or repeats one field, at any depth. The message can still be encoded. */
void distort(void *message);
/* Returns a copy with a byte changed, or a few cut or added. */
byte_span garble(byte_span bytes);
byte_span drawn_bytes(size_t size);
/* Near `usual`, or at some limit. */
uint64_t odd_number(uint64_t usual);

byte_span encoded(const void *message);
byte_span enveloped(uint32_t number, byte_span content);

#endif
