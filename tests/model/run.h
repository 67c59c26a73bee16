/* One random federation from its creation to its end, checked after every call. */
#ifndef TESTS_MODEL_RUN_H
#define TESTS_MODEL_RUN_H

void run_freely(unsigned seed);
/* Runs the same programs under several interleavings, and compares what the constrained federates saw. */
void run_repeatedly(unsigned seed);

#endif
