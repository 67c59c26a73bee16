/* Whole saves and restores, for all who are joined. */
#ifndef TESTS_SAVE_SUPPORT_H
#define TESTS_SAVE_SUPPORT_H

#include "tests/mom/support.h"

/* Each joined actor makes the call. */
void all_call(enum call_number number);
/* Passes over every callback so far. */
void all_forget(void);
/* Every constrained federate must be advancing. Both leave the callbacks from the last call on to be read. */
void save_as(struct actor *requester, const char *label);
void restore_from(struct actor *requester, const char *label);

#endif
