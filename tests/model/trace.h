/* The calls and callbacks of a run, in words. A run that fails is run again to print them. Times are in ticks. */
#ifndef TESTS_MODEL_TRACE_H
#define TESTS_MODEL_TRACE_H

#include "tests/model/model.h"

typedef void run_function(unsigned seed);

void trace_run(run_function *run, unsigned seed, bool traced);
void trace(const char *format, ...) __attribute__((format(printf, 1, 2)));
void trace_action(const struct action *action);
/* "Position Fuel". Lasts until the run ends. */
const char *topic_names(unsigned topics);

_Noreturn void fail_run(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Unlike Check's assertions, costs nothing when it holds. */
#define REQUIRE(condition, ...) ((condition) ? (void)0 : fail_run(__VA_ARGS__))

#endif
