#ifndef SCENARIOS_SITES_FAILURE_H
#define SCENARIOS_SITES_FAILURE_H

#include "scenarios/common/basics.h"

enum { SECONDS_TO_WAIT = 20 };

/* The scenario and the tests share this folder's parts, and each defines these two. */
PRINTF_LIKE(1) _Noreturn void sites_fail(const char *format, ...);
/* A short rest between two looks at something that is awaited. */
void sites_pause(void);

#endif
