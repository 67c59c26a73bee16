/* An actor's callbacks as text, so that a test states all that it expects, in order:
 *
 *     EXPECT(blue, "discover t1 Vehicle; reflect t1 Position=a @5; grant 5");
 *
 * A timestamped message that is not received in timestamp order is marked "(ro)", a tag "#tag", and conveyed regions
 * "in [0,5)[0,5)". A callback with no short form appears under the standard's name, with its plain arguments. */
#ifndef TESTS_SUPPORT_TRANSCRIPT_H
#define TESTS_SUPPORT_TRANSCRIPT_H

#include <stdio.h>

#include "tests/support/steps.h"

/* Takes all the callbacks that the test has not yet seen. */
const char *transcript(struct actor *actor);
/* The same, in other words. */
typedef void callback_writer(FILE *out, const struct callback *callback);
const char *transcript_by(struct actor *actor, callback_writer *writer);

#define EXPECT(actor, expected) ck_assert_str_eq(transcript(actor), expected)

#endif
